-- Neovim does not know R6RS's file names. Salt also uses .sls, and SPSS .sps, so the text decides.
local M = {}

local SCHEME_STARTS = { "^[(;]", "^#[|;]", "^#!r[67]rs", "^#!.*scheme", "^#!.*fold%-case" }

---@param _ string the path
---@param buf? integer
---@return "scheme"?
local function detect(_, buf)
  for row = 0, buf and vim.api.nvim_buf_line_count(buf) - 1 or -1 do
    local start = vim.api.nvim_buf_get_lines(buf, row, row + 1, true)[1]:match("%S.*")
    if start then
      return vim.iter(SCHEME_STARTS):any(function(pattern)
        return start:find(pattern) ~= nil
      end) and "scheme" or nil
    end
  end
end

function M.register()
  vim.filetype.add({ pattern = { [".*%.s[lp]s"] = detect } })
end

return M
