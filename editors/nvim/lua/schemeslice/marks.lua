-- Draws a slice with extmarks. They move with the text, so the old slice stays in place,
-- without flicker, from an edit until the server's next answer.
local text = require("schemeslice.text")

local M = {}

local DIMMED = vim.api.nvim_create_namespace("schemeslice.dimmed")
local SHADES = vim.api.nvim_create_namespace("schemeslice.shades")
local EMPHASIS = vim.api.nvim_create_namespace("schemeslice.emphasis")
local TARGET = vim.api.nvim_create_namespace("schemeslice.target")
local HEADER = vim.api.nvim_create_namespace("schemeslice.header")
local LABEL = vim.api.nvim_create_namespace("schemeslice.label")

-- Above semantic tokens (125 to 127) and below diagnostics (150), which keep their squiggles.
local PRIORITY = 140
M.STEP_PRIORITY = PRIORITY + 3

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
---@param group? string
function M.annotate(buf, namespace, row, words, group)
  vim.api.nvim_buf_set_extmark(buf, namespace, row, 0, {
    virt_text = { { " ◂ " .. words, group or "SchemeSliceLabel" } },
    hl_mode = "combine",
    -- The label comes last, since it is long and would push a step's remark out of the window.
    priority = namespace == LABEL and PRIORITY + 1 or PRIORITY,
    strict = false,
  })
end

---@param buf integer
function M.clear(buf)
  for _, namespace in ipairs({ DIMMED, SHADES, EMPHASIS, TARGET, HEADER, LABEL }) do
    vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  end
end

---@param buf integer
---@param file schemeslice.File the buffer's part of the slice
---@param slice schemeslice.Slice
function M.draw(buf, file, slice)
  M.clear(buf)
  local lines = text.lines(buf)
  ---@param ranges? lsp.Range[]
  ---@param group string
  ---@param priority integer
  local function emphasise(ranges, group, priority)
    for _, range in ipairs(ranges or {}) do
      for _, row in ipairs(text.rows(lines, text.span(lines, range))) do
        M.paint(buf, EMPHASIS, row, group, priority)
      end
    end
  end
  for _, range in ipairs(file.faded) do
    M.paint(buf, DIMMED, text.span(lines, range), "SchemeSliceDimmed")
  end
  emphasise(file.origins, "SchemeSliceOrigin", PRIORITY - 2)
  emphasise(file.affected, "SchemeSliceAffected", PRIORITY - 1)
  for _, input in ipairs(slice.inputs) do
    emphasise(input.uri == file.uri and { input.range } or nil, "SchemeSliceInput", PRIORITY + 2)
  end
  if file == slice and not text.is_empty(slice.target.range) then
    for _, row in ipairs(text.rows(lines, text.span(lines, slice.target.range))) do
      M.paint(buf, TARGET, row, "SchemeSliceTarget")
    end
  end
  if file == slice and slice.procedure then
    vim.api.nvim_buf_set_extmark(buf, HEADER, slice.procedure.range.start.line, 0, { strict = false })
  end
end

---Writes beside the target, if the buffer has one, and beside the first line of its procedure.
---@param buf integer
---@param words string
---@param needs? string
function M.label(buf, words, needs)
  vim.api.nvim_buf_clear_namespace(buf, LABEL, 0, -1)
  local target = vim.api.nvim_buf_get_extmarks(buf, TARGET, 0, -1, {})[1]
  local header = vim.api.nvim_buf_get_extmarks(buf, HEADER, 0, -1, {})[1]
  if header and needs then
    M.annotate(buf, LABEL, header[2], needs, "SchemeSliceNeeds")
  end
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
