-- The criterion picker: a line to type in, with the choices drawn under it.
local focus = require("schemeslice.focus")
local pick = require("schemeslice.pick")
local session = require("schemeslice.session")
local text = require("schemeslice.text")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("schemeslice.picker")

-- The window fits beside line numbers in an 80 by 24 terminal.
local WIDTH, MAX_ROWS, BAR_WIDTH = 64, 10, 12

local MOVES = { ["<Down>"] = 1, ["<C-n>"] = 1, ["<Tab>"] = 1, ["<Up>"] = -1, ["<C-p>"] = -1, ["<S-Tab>"] = -1 }

---@class schemeslice.Picker
---@field source integer the Scheme buffer
---@field position lsp.Position
---@field buf integer
---@field win integer
---@field typed string
---@field selected integer
---@field answered boolean whether the server has listed the value's parts, or failed to
---@field parts? schemeslice.Criteria
---@field problem? string why there are no parts
---@field verdict? schemeslice.Verdict on what is typed; nil while the server checks it
---@field accepting boolean whether Enter waits for an answer
local Picker = {}
Picker.__index = Picker

---The choices that begin with what is typed, after that text itself if it is a criterion.
---The scopes come first, and go once something is typed.
---@return schemeslice.Choice[]
function Picker:rows()
  local rows = self.typed == "" and pick.scope_choices(self.parts) or {}
  local exact = self.verdict and self.verdict.valid and { name = self.typed, criterion = self.typed } or nil
  for _, choice in ipairs(pick.choices(self.parts)) do
    if choice.criterion == self.typed then
      exact = choice
    elseif vim.startswith(choice.criterion, self.typed) then
      table.insert(rows, choice)
    end
  end
  return exact and { exact, unpack(rows) } or rows
end

---@param index integer
---@param choice schemeslice.Choice
---@return [string, string][] chunks
function Picker:format(index, choice)
  local bar, rest, count = "", "", ""
  if choice.kept then
    local total = self.parts.expressions
    local filled = math.floor(BAR_WIDTH * choice.kept / math.max(total, 1) + 0.5)
    bar, rest = ("━"):rep(filled), ("─"):rep(BAR_WIDTH - filled)
    count = (" keeps %d of %d"):format(choice.kept, total)
  end
  local name_width = WIDTH / 2 - 2
  local name = " " .. text.shorten(choice.name, choice.kept and name_width - 2 or WIDTH - 10)
  local base = index == self.selected and "SchemeSliceSelected" or "NormalFloat"
  return {
    { text.pad(name, name_width), base },
    { bar, { base, "SchemeSliceLabel" } },
    { rest, { base, "SchemeSliceDimmed" } },
    { count, base },
    { text.pad(choice.recent and " recent" or "", WIDTH), { base, "Comment" } },
  }
end

---@param message string
---@return [string, string][][] lines
local function complaint(message)
  local lines = { "" }
  for word in message:gmatch("%S+") do
    if vim.fn.strdisplaywidth(lines[#lines] .. word) >= WIDTH then
      table.insert(lines, "")
    end
    lines[#lines] = lines[#lines] .. " " .. word
  end
  return vim.tbl_map(function(line)
    return { { line, "DiagnosticError" } }
  end, lines)
end

function Picker:draw()
  vim.api.nvim_buf_clear_namespace(self.buf, NAMESPACE, 0, -1)
  local rows, lines = self:rows(), {}
  self.selected = (self.selected - 1) % math.max(#rows, 1) + 1
  local first = math.max(1, self.selected - MAX_ROWS + 1)
  for index = first, math.min(#rows, first + MAX_ROWS - 1) do
    table.insert(lines, self:format(index, rows[index]))
  end
  if #rows == 0 and self.verdict then
    lines = complaint(self.verdict.message)
    local fault = vim.fn.byteidx(self.typed, (self.verdict.column or 1) - 1)
    vim.api.nvim_buf_set_extmark(self.buf, NAMESPACE, 0, math.max(0, math.min(fault, #self.typed - 1)), {
      end_col = #self.typed,
      hl_group = "DiagnosticUnderlineError",
    })
  elseif self.problem then
    vim.list_extend(lines, complaint(self.problem))
  end
  vim.api.nvim_buf_set_extmark(self.buf, NAMESPACE, 0, 0, {
    virt_text = { { "> ", "SchemeSliceLabel" } },
    virt_text_pos = "inline",
    virt_lines = lines,
    right_gravity = false,
  })
  local title = self.parts and "Slice " .. text.shorten(self.parts.target.description, WIDTH - 12) .. " on"
    or (self.answered and "Slice on" or "Analysing…")
  vim.api.nvim_win_set_config(self.win, { height = #lines + 1, title = " " .. title .. " " })
end

function Picker:close()
  if vim.api.nvim_win_is_valid(self.win) then
    vim.api.nvim_win_close(self.win, true)
  end
end

---Redraws, and carries out an Enter once it is known what the rows are.
function Picker:update()
  if not vim.api.nvim_win_is_valid(self.win) then
    return
  end
  self:draw()
  if self.accepting and self.answered and (self.typed == "" or self.verdict) then
    self.accepting = false
    local choice = self:rows()[self.selected]
    if choice then
      -- Leaving Insert mode first keeps the cursor in the Scheme buffer from moving left.
      self:leave()
      local question = { criterion = choice.criterion, scope = choice.scope, within = choice.within }
      pick.run(self.source, question, self.position)
    end
  end
end

function Picker:leave()
  if vim.api.nvim_get_mode().mode:find("^i") then
    vim.api.nvim_feedkeys(vim.keycode("<C-\\><C-n>"), "in", false)
  else
    self:close()
  end
end

---Has the server check what is typed.
function Picker:read()
  local typed = vim.trim(vim.api.nvim_buf_get_lines(self.buf, 0, 1, true)[1])
  if typed == self.typed then
    return
  end
  self.typed, self.selected, self.verdict, self.accepting = typed, 1, nil, false
  if typed == "" then
    self:update()
    return
  end
  ---@param verdict schemeslice.Verdict
  local function judge(verdict)
    if self.typed == typed then
      self.verdict = verdict
      self:update()
    end
  end
  session.execute(self.source, "checkCriterion", { criterion = typed }, judge, function(message)
    judge({ valid = false, message = message })
  end)
end

function Picker:listen()
  ---@param key string
  ---@param action fun()
  local function map(key, action)
    vim.keymap.set("i", key, function()
      -- Keys that were typed ahead have not raised TextChangedI.
      self:read()
      action()
      self:update()
    end, { buffer = self.buf })
  end
  for key, step in pairs(MOVES) do
    map(key, function()
      self.selected = self.selected + step
    end)
  end
  map("<CR>", function()
    self.accepting = true
  end)
  vim.keymap.set("i", "<C-c>", "<Esc>", { buffer = self.buf })
  vim.api.nvim_create_autocmd("TextChangedI", {
    buffer = self.buf,
    callback = function()
      self:read()
    end,
  })
  vim.api.nvim_create_autocmd({ "InsertLeave", "WinLeave" }, {
    buffer = self.buf,
    once = true,
    callback = function()
      self:close()
    end,
  })
end

---Opens at once, so that keys typed while the server works land in the picker.
function M.open()
  local source = vim.api.nvim_get_current_buf()
  if not session.ensure(source) then
    return
  end
  local self = setmetatable({ source = source, position = text.cursor(), typed = "", selected = 1 }, Picker)
  self.buf = vim.api.nvim_create_buf(false, true)
  vim.bo[self.buf].bufhidden = "wipe"
  local above = vim.fn.winline() > vim.api.nvim_win_get_height(0) - MAX_ROWS and vim.fn.winline() > MAX_ROWS
  self.win = vim.api.nvim_open_win(self.buf, true, {
    relative = "cursor",
    anchor = above and "SW" or "NW",
    row = above and 0 or 1,
    col = 0,
    width = WIDTH,
    height = 1,
    style = "minimal",
    border = "rounded",
  })
  vim.bo[self.buf].filetype = "schemeslice-picker"
  self:listen()
  self:draw()
  vim.cmd.startinsert()
  local argument = vim.tbl_extend("force", focus.scope_at(source, self.position), { position = self.position })
  session.execute(source, "criteria", argument, function(parts)
    self.answered, self.parts = true, parts
    -- The selection stays on its part, below the scopes.
    self.selected = self.selected + (self.typed == "" and #pick.scope_choices(parts) or 0)
    self:update()
  end, function(message)
    self.answered, self.problem = true, message
    self:update()
  end)
end

return M
