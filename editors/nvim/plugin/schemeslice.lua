if vim.fn.has("nvim-0.10") == 0 then
  vim.notify("schemeslice needs Neovim 0.10 or later.", vim.log.levels.ERROR)
  return
end

require("schemeslice.commands").register()
