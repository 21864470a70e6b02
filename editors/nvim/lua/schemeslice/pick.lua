-- Asks for slices, and remembers the criteria that were asked for.
local focus = require("schemeslice.focus")
local report = require("schemeslice.report")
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
---@param command "slice"|"forward"
---@param argument { criterion?: string, position?: lsp.Position }
function M.run(buf, command, argument)
  session.execute(buf, command, vim.tbl_extend("force", argument, { brief = true }), function(slice)
    if text.is_empty(slice.target.range) then
      -- There is no target to put the label beside.
      report.info(status.subject(slice) .. " · " .. status.tally(slice))
    end
    if argument.criterion then
      remember(argument.criterion)
    end
    focus.adopt(buf, command, argument.criterion)
    slices.raise(buf)
  end)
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

---The value's own parts, then the recent criteria, then the general ones; each once.
---@param parts? schemeslice.Criteria
---@return { criterion: string, kept?: integer, recent?: boolean }[]
function M.choices(parts)
  local choices, by_name = {}, {}
  ---@param criterion string
  local function choice(criterion)
    if not by_name[criterion] then
      by_name[criterion] = { criterion = criterion }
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
