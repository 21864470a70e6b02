-- Draws a slice with extmarks. They move with the text, so the old slice stays in place,
-- without flicker, from an edit until the server's next answer.
local text = require("schemeslice.text")

local M = {}

local DIMMED = vim.api.nvim_create_namespace("schemeslice.dimmed")
local SHADES = vim.api.nvim_create_namespace("schemeslice.shades")
local TARGET = vim.api.nvim_create_namespace("schemeslice.target")
local LABEL = vim.api.nvim_create_namespace("schemeslice.label")

-- Above semantic tokens (125 to 127) and below diagnostics (150), which keep their squiggles.
local PRIORITY = 140

---@param buf integer
---@param namespace integer
---@param span schemeslice.Span
---@param group string
---@param priority? integer
function M.paint(buf, namespace, span, group, priority)
  vim.api.nvim_buf_set_extmark(buf, namespace, span[1], span[2], {
    end_row = span[3],
    end_col = span[4],
    hl_group = group,
    priority = priority or PRIORITY,
    strict = false,
  })
end

---Recolours a part of what is dimmed.
---@param buf integer
---@param span schemeslice.Span
---@param group string
function M.shade(buf, span, group)
  M.paint(buf, SHADES, span, group, PRIORITY + 1)
end

---@param buf integer
function M.clear_shades(buf)
  vim.api.nvim_buf_clear_namespace(buf, SHADES, 0, -1)
end

---Writes at the end of a row.
---@param buf integer
---@param namespace integer
---@param row integer
---@param words string
function M.annotate(buf, namespace, row, words)
  vim.api.nvim_buf_set_extmark(buf, namespace, row, 0, {
    virt_text = { { " ◂ " .. words, "SchemeSliceLabel" } },
    hl_mode = "combine",
    strict = false,
  })
end

---@param buf integer
function M.clear(buf)
  for _, namespace in ipairs({ DIMMED, SHADES, TARGET, LABEL }) do
    vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  end
end

---@param buf integer
---@param faded lsp.Range[]
---@param target? lsp.Range
function M.draw(buf, faded, target)
  M.clear(buf)
  local lines = text.lines(buf)
  for _, range in ipairs(faded) do
    M.paint(buf, DIMMED, text.span(lines, range), "SchemeSliceDimmed")
  end
  if target and not text.is_empty(target) then
    M.paint(buf, TARGET, text.span(lines, target), "SchemeSliceTarget")
  end
end

---Writes beside the target, if the buffer has one.
---@param buf integer
---@param words string
function M.label(buf, words)
  vim.api.nvim_buf_clear_namespace(buf, LABEL, 0, -1)
  local target = vim.api.nvim_buf_get_extmarks(buf, TARGET, 0, -1, {})[1]
  if target then
    M.annotate(buf, LABEL, target[2], words)
  end
end

---What is dimmed now, in order: all of it, or the spans that touch some rows.
---@param buf integer
---@param top? integer
---@param bottom? integer
---@return schemeslice.Span[]
function M.dimmed(buf, top, bottom)
  local from, to = { top or 0, 0 }, bottom and { bottom, -1 } or -1
  return vim.tbl_map(function(mark)
    return { mark[2], mark[3], mark[4].end_row, mark[4].end_col }
  end, vim.api.nvim_buf_get_extmarks(buf, DIMMED, from, to, { details = true, overlap = top ~= nil }))
end

return M
