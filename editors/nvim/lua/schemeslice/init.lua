-- schemeslice dims the Scheme code that cannot affect a chosen part of a value.
-- This module and the commands are the plugin's public face: see :help schemeslice.
local M = {}

---Changes the options. The plugin also works without this call.
---@param options? schemeslice.Options
function M.setup(options)
  require("schemeslice.config").set(options or {})
  require("schemeslice.commands").register()
  require("schemeslice.colours").refresh()
  require("schemeslice.session").reconfigure()
end

---Describes a buffer's slice in one line of plain text, or gives "" when there is nothing to say.
---@param buf? integer the current buffer by default
---@return string
function M.status(buf)
  return require("schemeslice.status").line((buf and buf ~= 0) and buf or vim.api.nvim_get_current_buf())
end

return M
