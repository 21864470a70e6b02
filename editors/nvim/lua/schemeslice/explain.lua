-- Explains a slice: why an expression is kept, and what the slice assumes.
local focus = require("schemeslice.focus")
local places = require("schemeslice.places")
local report = require("schemeslice.report")
local session = require("schemeslice.session")
local slices = require("schemeslice.slices")
local status = require("schemeslice.status")
local text = require("schemeslice.text")

local M = {}

-- Leaves half of an 80-column line for the place and the sentence.
local CODE_WIDTH = 36

---@param steps schemeslice.Step[]
---@return schemeslice.Entry[]
local function to_entries(steps)
  local width = 0
  for _, step in ipairs(steps) do
    width = math.max(width, vim.fn.strdisplaywidth(text.shorten(step.text, CODE_WIDTH)))
  end
  local entries = {}
  for index, step in ipairs(steps) do
    entries[index] = {
      uri = step.uri,
      range = step.range,
      words = text.pad(text.shorten(step.text, CODE_WIDTH), width + 2) .. step.sentence,
      remark = ("%d/%d %s"):format(index, #steps, step.sentence),
    }
  end
  return entries
end

---Lists the steps from the target to the expression at the cursor.
function M.why()
  if not slices.expect_view() then
    return
  end
  local buf = vim.api.nvim_get_current_buf()
  local was_following = focus.mode(buf) == "focus"
  focus.pin(buf)
  session.execute(buf, "why", { position = text.cursor() }, function(result)
    local view = slices.view(buf)
    if was_following and #result.steps == 1 then
      report.info("pinned. Move to any kept code, and ask again.")
    elseif view and buf == vim.api.nvim_get_current_buf() then
      places.show("Why this is kept for " .. status.subject(view.slice), to_entries(result.steps))
    end
  end)
end

---Lists the assumptions that the slice rests on.
function M.notes()
  local view = slices.expect_view()
  if not view then
    return
  elseif #view.slice.notes == 0 then
    report.info("this slice rests on no assumptions.")
    return
  end
  focus.pin(vim.api.nvim_get_current_buf())
  local more = view.slice.moreNotes and (" (%d more are not listed)"):format(view.slice.moreNotes) or ""
  places.show("Assumptions of " .. status.subject(view.slice) .. more, vim.tbl_map(function(note)
    local remedy = note.remedy and " → " .. note.remedy or ""
    return { uri = note.uri, range = note.range, words = note.message .. remedy }
  end, view.slice.notes))
end

return M
