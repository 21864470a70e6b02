-- Focus mode: the last pick is made again wherever the cursor goes, until it is pinned.
local report = require("schemeslice.report")
local scopes = require("schemeslice.scopes")
local session = require("schemeslice.session")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

-- Longer than the usual key repeat (30 to 40 ms), so that holding j does not strobe.
local REST_MS = 60

---@class schemeslice.Focus
---@field question schemeslice.Question as last asked: a slice at the top level has the program's scope anyway
---@field pinned boolean
---@field autocmd integer

---@type table<integer, schemeslice.Focus>
local focused = {}

local timer = assert(vim.uv.new_timer())

---The scope for a new target: focus mode's if that is on, or else the setting's.
---@param buf integer
---@param position? lsp.Position
---@return schemeslice.Question
function M.scope_at(buf, position)
  local question, view = focused[buf] and focused[buf].question or {}, slices.view(buf)
  -- A widened scope lasts while the cursor stays in that procedure.
  local procedure = question.within and view and view.owner == buf and view.slice.procedure
  local inside = procedure and position and text.contains(procedure.range, position)
  return { scope = question.scope, within = inside and procedure.name or nil }
end

---@param buf integer
local function follow(buf)
  local focus = focused[buf]
  -- While the user types, the server keeps the slice on its target.
  local is_browsing = vim.api.nvim_get_mode().mode == "n" and buf == vim.api.nvim_get_current_buf()
  if focus and not focus.pinned and is_browsing and session.client(buf) then
    local argument = vim.tbl_extend("force", focus.question, { position = text.cursor(), brief = true })
    argument.within = M.scope_at(buf, argument.position).within
    session.execute(buf, "slice", argument, function()
      slices.raise(buf)
    end, function()
      -- There is nothing to slice in a comment or between forms, so the last slice stays.
    end)
  end
end

---@param buf integer
local function follow_after_rest(buf)
  timer:start(REST_MS, 0, vim.schedule_wrap(function()
    follow(buf)
  end))
end

---A file opens with the cursor on its licence or its imports, where starting would show nothing.
---@param buf integer
local function follow_from_suggestion(buf)
  local position = text.cursor()
  session.execute(buf, "suggest", { position = position }, function(suggestion)
    local has_waited = buf == vim.api.nvim_get_current_buf() and vim.deep_equal(text.cursor(), position)
    if suggestion and has_waited and focused[buf] and text.is_current(buf, suggestion.version) then
      local span = text.span(text.lines(buf), { start = suggestion.position, ["end"] = suggestion.position })
      vim.cmd("normal! m'")
      vim.api.nvim_win_set_cursor(0, { span[1] + 1, span[2] })
      vim.cmd("normal! zvzz")
    end
    follow_after_rest(buf)
  end)
end

---@param buf integer
---@param criterion? string
---@param direction? string
local function begin(buf, criterion, direction)
  M.stop(buf)
  focused[buf] = {
    question = { criterion = criterion, direction = direction, scope = "procedure" },
    pinned = false,
    autocmd = vim.api.nvim_create_autocmd({ "CursorMoved", "LspAttach" }, {
      buffer = buf,
      callback = function()
        follow_after_rest(buf)
      end,
    }),
  }
  slices.announce(buf)
  if slices.view(buf) or buf ~= vim.api.nvim_get_current_buf() then
    follow_after_rest(buf)
  else
    follow_from_suggestion(buf)
  end
  report.info("move about: what cannot affect the code at the cursor fades.")
end

---Starts in the scope of one call. Without a criterion, goes on with the question of the buffer's slice.
---@param buf integer
---@param criterion? string
function M.start(buf, criterion)
  local view = slices.view(buf)
  if criterion then
    -- Checked first, because failures pass in silence from here on.
    session.execute(buf, "checkCriterion", { criterion = criterion }, function(verdict)
      if verdict.valid then
        begin(buf, criterion)
      else
        report.warn(verdict.message)
      end
    end)
  else
    local last = view and view.slice.criterion ~= "output" and scopes.question(view.slice, 0) or {}
    begin(buf, last.criterion, last.direction)
  end
end

---@param buf integer
function M.stop(buf)
  if focused[buf] then
    vim.api.nvim_del_autocmd(focused[buf].autocmd)
    focused[buf] = nil
    slices.announce(buf)
  end
end

---Makes a pick the one that follows the cursor.
---@param buf integer
---@param question schemeslice.Question
function M.adopt(buf, question)
  if focused[buf] then
    focused[buf].question = vim.tbl_extend("keep", question, { scope = focused[buf].question.scope })
  end
end

---Holds the slice, for commands that move the cursor in order to explore it.
---@param buf integer
function M.pin(buf)
  if focused[buf] then
    focused[buf].pinned = true
    slices.announce(buf)
  end
end

---@param buf integer
function M.toggle_pin(buf)
  local focus = focused[buf]
  if not focus then
    report.warn("only focus mode needs pinning. Start it with :SchemeSliceFocus.")
    return
  end
  focus.pinned = not focus.pinned
  slices.announce(buf)
  follow_after_rest(buf)
end

---@param buf integer
---@return "focus"|"pinned"|nil
function M.mode(buf)
  return focused[buf] and (focused[buf].pinned and "pinned" or "focus")
end

return M
