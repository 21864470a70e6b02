-- The scopes of a target form a ladder: one call of each procedure around it, from the
-- innermost outwards, and then the program.
local M = {}

---@param slice schemeslice.Slice
---@return integer rung from 1
local function rung_of(slice)
  for rung, enclosure in ipairs(slice.enclosing) do
    if slice.procedure and enclosure.name == slice.procedure.name then
      return rung
    end
  end
  return #slice.enclosing + 1
end

---@param procedure? schemeslice.Procedure
---@return string
function M.name(procedure)
  return procedure and "one call of " .. procedure.name or "whole program"
end

---The question that a slice answers, moved some steps outwards or, if they are negative, inwards.
---@param slice schemeslice.Slice
---@param steps integer
---@return schemeslice.Question? nil if the ladder has no further rung that way
function M.question(slice, steps)
  local from = rung_of(slice)
  local rung = math.max(1, math.min(from + steps, #slice.enclosing + 1))
  local enclosure = slice.enclosing[rung]
  return (steps == 0 or rung ~= from) and {
    direction = slice.direction,
    criterion = slice.direction ~= "forward" and slice.criterion or nil,
    scope = enclosure and "procedure" or "program",
    within = enclosure and rung > 1 and enclosure.name or nil,
  } or nil
end

return M
