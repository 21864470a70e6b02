-- Words for the status line, for the labels in the text, and for :SchemeSliceStatus.
local config = require("schemeslice.config")
local focus = require("schemeslice.focus")
local marks = require("schemeslice.marks")
local report = require("schemeslice.report")
local scopes = require("schemeslice.scopes")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

-- Leaves room for the file's name and the ruler in an 80-column status line.
local TARGET_WIDTH = 24

local HOLDERS = { caller = "callers", write = "writes", unknown = "unknown code", jump = "jumps", test = "tests" }

---@param holders { reason: string }[] the weightiest first
---@return string
local function dims_little(holders)
  return "dims little" .. (holders[1] and ", held by " .. (HOLDERS[holders[1].reason] or holders[1].reason) or "")
end

---@param slice schemeslice.Slice
---@param elsewhere? boolean whether the reader is in another file than the counts are of
---@return string
function M.tally(slice, elsewhere)
  local counts, notes = slice.procedure or slice, #slice.notes + (slice.moreNotes or 0)
  local file = elsewhere and " in " .. vim.fs.basename(vim.uri_to_fname(slice.uri)) or ""
  local list = { ("kept %d of %d%s"):format(counts.kept, counts.expressions, file), scopes.name(slice.procedure) }
  list[#list + 1] = slice.advice and dims_little(slice.advice.holders)
  list[#list + 1] = notes > 0 and text.count(notes, "assumption") or nil
  return table.concat(list, " · ")
end

---@param slice schemeslice.Slice
---@return string
local function question(slice)
  return ({ forward = "forward", both = slice.criterion .. ", both ways" })[slice.direction] or slice.criterion
end

---@param slice schemeslice.Slice
---@return string
function M.subject(slice)
  if slice.direction == "backward" and slice.criterion == "output" then
    return "output"
  end
  local link = slice.direction == "backward" and " of " or " from "
  return question(slice) .. link .. text.shorten(slice.target.description, TARGET_WIDTH)
end

---The inputs that are bound in the slice's own file. Those of its libraries are many, and strange to the reader.
---@param slice schemeslice.Slice
---@return schemeslice.Input[]
local function own_inputs(slice)
  return vim.tbl_filter(function(input)
    return input.uri == slice.uri
  end, slice.inputs)
end

---@param buf integer
---@return string
function M.line(buf)
  local view = slices.view(buf)
  local list = view and { M.subject(view.slice), M.tally(view.slice, view.owner ~= buf) } or {}
  list[#list + 1] = view and view.slice.dialect and view.slice.dialect.name
  list[#list + 1] = focus.mode(buf)
  list[#list + 1] = slices.is_analysing(buf) and "analysing…" or nil
  return table.concat(list, " · ")
end

---Says what the status line has no room for.
function M.describe()
  local view = slices.expect_view()
  if view then
    local slice = view.slice
    local lines = { M.subject(slice) .. " · " .. M.tally(slice, view.file ~= slice) }
    local own = own_inputs(slice)
    for _, input in ipairs(own) do
      table.insert(lines, "Needs " .. input.demand)
    end
    local others = #slice.inputs - #own
    lines[#lines + 1] = others > 0 and ("Needs %s of other files"):format(text.count(others, "input")) or nil
    lines[#lines + 1] = slice.dialect and ("Read as %s: %s"):format(slice.dialect.name, slice.dialect.reason)
    lines[#lines + 1] = slice.advice and slice.advice.message
    report.info(table.concat(lines, "\n"))
  end
end

---The label leaves out "analysing", which would blink in the text at every pause in typing.
---@param buf integer
function M.refresh(buf)
  local view = slices.view(buf)
  if view and config.options.label then
    local slice = view.slice
    local names = vim.tbl_map(function(input)
      return input.name
    end, own_inputs(slice))
    local needs = #names > 0 and "needs " .. table.concat(names, ", ") or nil
    marks.label(buf, table.concat({ question(slice), M.tally(slice), focus.mode(buf) }, " · "), needs)
  end
  vim.cmd.redrawstatus({ bang = true })
end

return M
