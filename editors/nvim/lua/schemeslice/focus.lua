-- Focus mode: the last pick is made again wherever the cursor goes, until it is pinned.
local report = require("schemeslice.report")
local session = require("schemeslice.session")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

-- Longer than the usual key repeat (30 to 40 ms), so that holding j does not strobe.
local REST_MS = 60

---@class schemeslice.Focus
---@field command "slice"|"forward"
---@field criterion? string
---@field pinned boolean
---@field autocmd integer

---@type table<integer, schemeslice.Focus>
local focused = {}

local timer = assert(vim.uv.new_timer())

---@param buf integer
local function follow(buf)
  local focus = focused[buf]
  -- While the user types, the server keeps the slice on its target.
  local is_browsing = vim.api.nvim_get_mode().mode == "n" and buf == vim.api.nvim_get_current_buf()
  if focus and not focus.pinned and is_browsing and session.client(buf) then
    local argument = { criterion = focus.criterion, position = text.cursor(), brief = true }
    session.execute(buf, focus.command, argument, function()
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

---@param buf integer
---@param command "slice"|"forward"
---@param criterion? string
local function begin(buf, command, criterion)
  M.stop(buf)
  focused[buf] = {
    command = command,
    criterion = criterion,
    pinned = false,
    autocmd = vim.api.nvim_create_autocmd({ "CursorMoved", "LspAttach" }, {
      buffer = buf,
      callback = function()
        follow_after_rest(buf)
      end,
    }),
  }
  slices.announce(buf)
  follow_after_rest(buf)
end

---Without a criterion, goes on with that of the buffer's slice, or else the default.
---@param buf integer
---@param criterion? string
function M.start(buf, criterion)
  local view = slices.view(buf)
  if criterion then
    -- Checked first, because failures pass in silence from here on.
    session.execute(buf, "checkCriterion", { criterion = criterion }, function(verdict)
      if verdict.valid then
        begin(buf, "slice", criterion)
      else
        report.warn(verdict.message)
      end
    end)
  elseif view and view.slice.direction == "forward" then
    begin(buf, "forward")
  else
    begin(buf, "slice", view and view.slice.criterion)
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
---@param command "slice"|"forward"
---@param criterion? string
function M.adopt(buf, command, criterion)
  if focused[buf] then
    focused[buf].command, focused[buf].criterion = command, criterion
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
