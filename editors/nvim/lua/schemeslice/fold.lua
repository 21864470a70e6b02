-- Folds the lines that hold only dimmed code, and gives the window its own folding back afterwards.
local focus = require("schemeslice.focus")
local kept = require("schemeslice.kept")
local marks = require("schemeslice.marks")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

local OPTIONS = {
  foldexpr = "v:lua.require'schemeslice.fold'.level(v:lnum)",
  foldtext = "v:lua.require'schemeslice.fold'.text()",
  foldmethod = "expr",
  foldlevel = 0,
  foldenable = true,
}

---@class schemeslice.Folding
---@field saved table<string, any> the window's own options
---@field view? schemeslice.View what `folded` was worked out from
---@field folded table<integer, boolean> by line number

---@type table<integer, schemeslice.Folding>
local foldings = {}

---Blank lines and comments are folded only when they lie between dimmed lines.
---@param buf integer
---@return table<integer, boolean>
local function dimmed_lines(buf)
  local dimmed, has_code, folded = marks.dimmed(buf), {}, {}
  for _, stretch in ipairs(kept.stretches(buf, dimmed)) do
    for _, place in ipairs(stretch) do
      has_code[place[1]] = true
    end
  end
  local previous_end
  for _, span in ipairs(dimmed) do
    local first = previous_end or span[1]
    for row = first, span[1] - 1 do
      first = has_code[row] and span[1] or first
    end
    for row = has_code[span[1]] and span[1] or first, span[3] do
      folded[row + 1] = not has_code[row]
    end
    previous_end = span[3]
  end
  return folded
end

---@param line integer
---@return integer
function M.level(line)
  local folding = foldings[vim.api.nvim_get_current_buf()]
  return folding and folding.folded[line] and 1 or 0
end

---@return string
function M.text()
  local count = text.count(vim.v.foldend - vim.v.foldstart + 1, "dimmed line")
  return ("%s⋯ %s "):format((" "):rep(vim.fn.indent(vim.v.foldstart)), count)
end

---@param win integer
---@param options table<string, any>
local function set_options(win, options)
  for name, value in pairs(options) do
    vim.api.nvim_set_option_value(name, value, { win = win, scope = "local" })
  end
end

---@param win integer
---@return boolean
local function is_folded(win)
  return vim.wo[win].foldexpr == OPTIONS.foldexpr
end

---@param win integer
---@param folding schemeslice.Folding
local function restore(win, folding)
  vim.api.nvim_win_call(win, function()
    -- Otherwise these folds would live on as manual ones.
    set_options(win, { foldmethod = "manual" })
    vim.cmd("normal! zE")
  end)
  set_options(win, folding.saved)
end

---Keeps the folds in step with the slice, and ends them with it.
---@param buf integer
function M.refresh(buf)
  local folding, view = foldings[buf], slices.view(buf)
  if not folding then
    return
  end
  local changed = folding.view ~= view
  if changed then
    folding.view, folding.folded = view, view and dimmed_lines(buf) or {}
  end
  for _, win in ipairs(vim.tbl_filter(is_folded, vim.fn.win_findbuf(buf))) do
    if not view then
      restore(win, folding)
    elseif changed then
      -- Setting the method makes Neovim ask for the levels again.
      set_options(win, { foldmethod = "expr" })
    end
  end
end

---@return boolean
local function has_manual_folds()
  if vim.wo.foldmethod == "manual" then
    for line = 1, vim.fn.line("$") do
      if vim.fn.foldlevel(line) > 0 then
        return true
      end
    end
  end
  return false
end

function M.toggle()
  local buf, win = vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_win()
  if is_folded(win) then
    restore(win, foldings[buf])
    return
  end
  local view = slices.expect_view()
  if not view then
    return
  end
  focus.pin(buf)
  if has_manual_folds() then
    -- Changing the method would destroy them, and each window has its own.
    vim.cmd.split()
    win = vim.api.nvim_get_current_win()
  end
  local saved = {}
  for name in pairs(OPTIONS) do
    saved[name] = vim.wo[win][name]
  end
  foldings[buf] = { saved = saved, view = view, folded = dimmed_lines(buf) }
  set_options(win, OPTIONS)
  vim.cmd("normal! zX")
end

return M
