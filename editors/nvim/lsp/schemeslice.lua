-- For vim.lsp.config and vim.lsp.enable, in Neovim 0.11 and later.
return require("schemeslice.session").lsp_config()
