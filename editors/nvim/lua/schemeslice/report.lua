-- Messages to the user.
local M = {}

---@param level integer
---@return fun(message: string)
local function at(level)
  return function(message)
    vim.notify("schemeslice: " .. message, level)
  end
end

M.info = at(vim.log.levels.INFO)

-- Even failures are warnings: Neovim shows an error raised inside a command with a stack trace.
M.warn = at(vim.log.levels.WARN)

return M
