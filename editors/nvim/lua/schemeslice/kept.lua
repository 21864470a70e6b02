-- Finds the kept code between the dimmed spans, and jumps to it.
local focus = require("schemeslice.focus")
local marks = require("schemeslice.marks")
local report = require("schemeslice.report")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

---A row and a byte column, from 0.
---@alias schemeslice.Place [integer, integer]

---Blanks, comments and the brackets that close around dimmed code do not count as code.
---@param lines string[]
---@param gap schemeslice.Span
---@return schemeslice.Place[] where the code starts on each row that has some
local function code_in(lines, gap)
  local places = {}
  for row = gap[1], math.min(gap[3], #lines - 1) do
    local line = lines[row + 1]
    local column = line:find("[^%s)%]]", row == gap[1] and gap[2] + 1 or 1)
    if column and line:sub(column, column) ~= ";" and (row < gap[3] or column <= gap[4]) then
      table.insert(places, { row, column - 1 })
    end
  end
  return places
end

---The stretches of kept code, each as the place where it starts on each of its rows.
---@param buf integer
---@param dimmed schemeslice.Span[]
---@return schemeslice.Place[][]
function M.stretches(buf, dimmed)
  local lines, stretches, previous = text.lines(buf), {}, { 0, 0, 0, 0 }
  for index = 1, #dimmed + 1 do
    local span = dimmed[index] or { #lines, 0 }
    local places = code_in(lines, { previous[3], previous[4], span[1], span[2] })
    if #places > 0 then
      table.insert(stretches, places)
    end
    previous = span
  end
  return stretches
end

---Moves the cursor over `count` stretches of kept code, backwards if it is negative.
---@param count integer
function M.jump(count)
  if not slices.expect_view() then
    return
  end
  local buf = vim.api.nvim_get_current_buf()
  local stretches = M.stretches(buf, marks.dimmed(buf))
  local cursor = vim.api.nvim_win_get_cursor(0)
  local before, not_after = 0, 0
  for index, stretch in ipairs(stretches) do
    local order = stretch[1][1] + 1 - cursor[1]
    order = order ~= 0 and order or stretch[1][2] - cursor[2]
    before = order < 0 and index or before
    not_after = order <= 0 and index or not_after
  end
  local index = count > 0 and not_after + count or before + 1 + count
  local stretch = stretches[vim.o.wrapscan and #stretches > 0 and (index - 1) % #stretches + 1 or index]
  if not stretch then
    report.info("there is no more kept code that way.")
    return
  end
  focus.pin(buf)
  vim.cmd("normal! m'")
  vim.api.nvim_win_set_cursor(0, { stretch[1][1] + 1, stretch[1][2] })
  vim.cmd("normal! zv")
end

---Maps ]k and [k in a buffer, unless the user has a use for them.
---@param buf integer
function M.map_keys(buf)
  vim.api.nvim_buf_call(buf, function()
    for key, direction in pairs({ ["]k"] = 1, ["[k"] = -1 }) do
      if vim.fn.maparg(key, "n") == "" then
        vim.keymap.set("n", key, function()
          M.jump(direction * vim.v.count1)
        end, { buffer = buf, desc = direction > 0 and "Next kept code" or "Previous kept code" })
      end
    end
  end)
end

return M
