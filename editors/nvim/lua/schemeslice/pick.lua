-- Asks for slices, and remembers the criteria that were asked for.
local focus = require("schemeslice.focus")
local report = require("schemeslice.report")
local scopes = require("schemeslice.scopes")
local session = require("schemeslice.session")
local slices = require("schemeslice.slices")
local status = require("schemeslice.status")
local text = require("schemeslice.text")

local M = {}

-- Few enough to leave most of the picker to the value's own parts.
local MAX_RECENT = 5

-- Completion blocks the editor, so after a noticeable pause it does without the server's list.
local COMPLETION_TIMEOUT_MS = 1000

-- Offered when the server cannot say which parts the value has.
local GENERAL = { "all", "car", "cdr", "root", "spine", "output" }

---Latest first. The capitals make Neovim keep the variable between sessions.
---@return string[]
function M.recent()
  return vim.g.SCHEMESLICE_RECENT or {}
end

---@param criterion string
local function remember(criterion)
  local others = vim.tbl_filter(function(other)
    return other ~= criterion
  end, M.recent())
  vim.g.SCHEMESLICE_RECENT = { criterion, unpack(others, 1, math.min(#others, MAX_RECENT - 1)) }
end

---@param buf integer
---@param question schemeslice.Question with no scope, it has that of focus mode or of the setting
---@param position? lsp.Position
function M.run(buf, question, position)
  local scope = not (question.scope or question.within) and focus.scope_at(buf, position) or {}
  question = vim.tbl_extend("force", question, scope)
  local argument = vim.tbl_extend("force", question, { position = position, brief = true })
  session.execute(buf, "slice", argument, function(slice) ---@param slice schemeslice.Slice
    if slice.advice then
      report.info(slice.advice.message .. (slice.advice.scope and " Try :SchemeSliceNarrow." or ""))
    elseif text.is_empty(slice.target.range) then
      -- There is no target to put the label beside.
      report.info(status.subject(slice) .. " · " .. status.tally(slice))
    end
    if question.criterion then
      remember(question.criterion)
    end
    focus.adopt(buf, question)
    slices.raise(buf)
  end)
end

---Slices the same target some scopes further out or, if `steps` is negative, further in.
---@param steps integer
function M.rescope(steps)
  local view = slices.expect_view()
  if not view then
    return
  end
  local question = scopes.question(view.slice, steps)
  if question then
    -- Output has no target, and is that of the procedure at the cursor.
    local target = view.slice.target.range
    M.run(view.owner, question, text.is_empty(target) and text.cursor() or target.start)
  elseif steps < 0 and #view.slice.enclosing == 0 then
    report.info("the target is outside every procedure.")
  else
    report.info(("the scope is already the %s."):format(steps > 0 and "widest" or "narrowest"))
  end
end

---Clears the slice that the current buffer shows, wherever it was picked, and ends focus mode.
function M.clear()
  local buf = vim.api.nvim_get_current_buf()
  local view = slices.view(buf)
  focus.stop(buf)
  if view then
    focus.stop(view.owner)
  end
  if session.client(buf) then
    session.execute(buf, "clear", {}, function() end)
  end
end

---@class schemeslice.Choice: schemeslice.Question
---@field name string
---@field kept? integer
---@field recent? boolean

---The value's own parts, then the recent criteria, then the general ones; each once.
---@param parts? schemeslice.Criteria
---@return schemeslice.Choice[]
function M.choices(parts)
  local choices, by_name = {}, {}
  ---@param criterion string
  local function choice(criterion)
    if not by_name[criterion] then
      by_name[criterion] = { name = criterion, criterion = criterion }
      table.insert(choices, by_name[criterion])
    end
    return by_name[criterion]
  end
  for _, part in ipairs(parts and parts.criteria or {}) do
    choice(part.criterion).kept = part.kept
  end
  for _, criterion in ipairs(M.recent()) do
    choice(criterion).recent = true
  end
  for _, criterion in ipairs(parts and { "output" } or GENERAL) do
    choice(criterion)
  end
  return choices
end

---A target outside every procedure has only one scope, and so no choice.
---@param parts? schemeslice.Criteria
---@return schemeslice.Choice[]
function M.scope_choices(parts)
  local choices = {}
  for index, offer in ipairs(parts and #parts.scopes > 1 and parts.scopes or {}) do
    local within = index > 1 and offer.within or nil
    choices[index] = { name = scopes.name(offer.procedure), scope = offer.scope, within = within, kept = offer.kept }
  end
  return choices
end

---@param typed string
---@return string[]
function M.complete(typed)
  local buf = vim.api.nvim_get_current_buf()
  local parts = session.execute_now(buf, "criteria", { position = text.cursor() }, COMPLETION_TIMEOUT_MS)
  local names = {}
  for _, choice in ipairs(M.choices(parts)) do
    if vim.startswith(choice.criterion, typed) then
      table.insert(names, choice.criterion)
    end
  end
  return names
end

return M
