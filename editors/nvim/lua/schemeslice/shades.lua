-- Gives dimmed code a faded shade of its syntax colours. A terminal has no opacity, so each
-- word in view is painted over the one flat colour, which stays for all that this leaves out.
local colours = require("schemeslice.colours")
local marks = require("schemeslice.marks")

local M = {}

-- More than a tall window of dense code holds. It bounds the work for a very long line.
local MAX_WORDS = 2000

---What tree-sitter highlights, asked once for all the rows: asking for each word is five times slower.
---@param buf integer
---@param top integer
---@param bottom integer
---@return table<integer, { from: integer, to: number, group: integer }[]> by row, the uppermost last
local function captures_by_row(buf, top, bottom)
  local rows = {}
  local highlighter = vim.treesitter.highlighter.active[buf]
  local parser = highlighter and highlighter.tree
  local query = parser and vim.treesitter.query.get(parser:lang(), "highlights")
  for _, tree in pairs(query and parser:parse() or {}) do
    for id, node in query:iter_captures(tree:root(), buf, top, bottom + 1) do
      local group = vim.api.nvim_get_hl_id_by_name(("@%s.%s"):format(query.captures[id], parser:lang()))
      local first, from, last, to = node:range()
      for row = math.max(first, top), math.min(last, bottom) do
        local capture = { from = row == first and from or 0, to = row == last and to or math.huge, group = group }
        rows[row] = rows[row] or {}
        table.insert(rows[row], capture)
      end
    end
  end
  return rows
end

---The words of dimmed code that the current window shows.
---@param buf integer
---@return schemeslice.Span[]
local function words_in_view(buf)
  local top, bottom, words = vim.fn.line("w0") - 1, vim.fn.line("w$") - 1, {}
  for _, span in ipairs(marks.dimmed(buf, top, bottom)) do
    for row = math.max(span[1], top), math.min(span[3], bottom) do
      local from, to = row == span[1] and span[2] or 0, row == span[3] and span[4] or -1
      local code = vim.fn.foldclosed(row + 1) < 0 and vim.fn.getline(row + 1):sub(from + 1, to) or ""
      for first, after in code:gmatch("()[^%s()%[%]]+()") do
        if #words == MAX_WORDS then
          return words
        end
        table.insert(words, { row, from + first - 1, row, from + after - 1 })
      end
    end
  end
  return words
end

---@param buf integer shown in the current window
local function shade_window(buf)
  local words = words_in_view(buf)
  local captures = #words > 0 and captures_by_row(buf, words[1][1], words[#words][1]) or {}
  local shades = vim.defaulttable(colours.shade_of)
  for _, word in ipairs(words) do
    local row, column = word[1], word[2]
    local shade = shades[vim.fn.synID(row + 1, column + 1, 1)]
    for _, capture in ipairs(captures[row] or {}) do
      shade = capture.from <= column and column < capture.to and shades[capture.group] or shade
    end
    if shade then
      marks.shade(buf, word, shade)
    end
  end
end

---@param buf integer
function M.refresh(buf)
  if not vim.api.nvim_buf_is_loaded(buf) then
    return
  end
  marks.clear_shades(buf)
  for _, win in ipairs(colours.can_shade() and vim.fn.win_findbuf(buf) or {}) do
    vim.api.nvim_win_call(win, function()
      shade_window(buf)
    end)
  end
end

---For when any window may show other text, or other colours.
function M.refresh_in_view()
  local done = {}
  for _, buf in ipairs(vim.fn.tabpagebuflist()) do
    if not done[buf] then
      done[buf] = true
      M.refresh(buf)
    end
  end
end

return M
