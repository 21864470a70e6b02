-- Words for the status line and for the label beside the target.
local config = require("schemeslice.config")
local focus = require("schemeslice.focus")
local marks = require("schemeslice.marks")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

-- Leaves room for the file's name and the ruler in an 80-column status line.
local TARGET_WIDTH = 24

---@param slice schemeslice.Slice
---@param elsewhere? boolean whether the reader is in another file than the counts are of
---@return string
function M.tally(slice, elsewhere)
  local file = elsewhere and " in " .. vim.fs.basename(vim.uri_to_fname(slice.uri)) or ""
  local notes = #slice.notes > 0 and " · " .. text.count(#slice.notes, "assumption") or ""
  return ("kept %d of %d%s%s"):format(slice.kept, slice.expressions, file, notes)
end

---@param buf integer
---@param subject? string
---@return string[]
local function parts(buf, subject)
  local view = slices.view(buf)
  local list = view and { subject, M.tally(view.slice, view.owner ~= buf) } or {}
  list[#list + 1] = focus.mode(buf)
  return list
end

---@param slice schemeslice.Slice
---@return string
function M.subject(slice)
  local target = text.shorten(slice.target.description, TARGET_WIDTH)
  if slice.direction == "forward" then
    return "forward from " .. target
  end
  return slice.criterion == "output" and "output" or slice.criterion .. " of " .. target
end

---@param buf integer
---@return string
function M.line(buf)
  local view = slices.view(buf)
  local list = parts(buf, view and M.subject(view.slice))
  if slices.is_analysing(buf) then
    table.insert(list, "analysing…")
  end
  return table.concat(list, " · ")
end

---The label leaves out "analysing", which would blink in the text at every pause in typing.
---@param buf integer
function M.refresh(buf)
  local view = slices.view(buf)
  if view and config.options.label then
    local subject = view.slice.direction == "forward" and "forward" or view.slice.criterion
    marks.label(buf, table.concat(parts(buf, subject), " · "))
  end
  vim.cmd.redrawstatus({ bang = true })
end

return M
