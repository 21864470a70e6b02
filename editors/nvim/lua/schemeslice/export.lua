-- The slice as a program that runs: beside the original, or in its place.
local report = require("schemeslice.report")
local session = require("schemeslice.session")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

-- Hunks of up to this many lines are paired line by line, which aligns the two sides and lets
-- the server follow the target through the edit. It is the size that :help 'diffopt' suggests.
local LINEMATCH = 60

---@class schemeslice.Program
---@field source integer the buffer that it was cut from
---@field version integer of that buffer
---@field lines string[]

---@param use fun(program: schemeslice.Program)
local function fetch(use)
  local view = slices.expect_view()
  if not view then
    return
  end
  session.execute(view.owner, "export", {}, function(export) ---@param export schemeslice.Export
    local lines = vim.split(export.text:gsub("\r?\n$", ""), "\r?\n")
    use({ source = view.owner, version = export.version, lines = lines })
    if export.message then
      report.info(export.message)
    end
  end)
end

---Changes only the lines that differ, so that marks and the cursor stay with the code that remains.
---@param program schemeslice.Program
local function replace(program)
  local buf = program.source
  if not vim.api.nvim_buf_is_loaded(buf) or not text.is_current(buf, program.version) then
    report.warn("the file has changed since this slice was exported. Export it again.")
    return
  elseif not vim.bo[buf].modifiable then
    report.warn("the file's buffer is not modifiable.")
    return
  end
  local old, new = table.concat(text.lines(buf), "\n") .. "\n", table.concat(program.lines, "\n") .. "\n"
  local hunks = (vim.text.diff or vim.diff)(old, new, { result_type = "indices", linematch = LINEMATCH })
  -- Setting this option starts a new undo step.
  vim.bo[buf].undolevels = vim.bo[buf].undolevels
  for index = #hunks, 1, -1 do
    local old_start, old_count, new_start, new_count = unpack(hunks[index])
    -- A hunk that removes nothing names the line before it.
    local first = old_count == 0 and old_start or old_start - 1
    local lines = vim.list_slice(program.lines, new_start, new_start + new_count - 1)
    vim.api.nvim_buf_set_lines(buf, first, first + old_count, true, lines)
  end
  report.info(#hunks == 0 and "the file is already its slice." or "cut the file down to its slice; u undoes it.")
end

---Diff mode lines the two sides up, but its colours would show what is cut as added, and hide the dimming.
---@param win integer
---@param title string
---@param changed string the highlight group of changed text
local function compare(win, title, changed)
  vim.api.nvim_win_call(win, vim.cmd.diffthis)
  vim.wo[win][0].winbar = " " .. title
  vim.wo[win][0].winhighlight = "DiffAdd:None,DiffChange:None,DiffDelete:NonText,DiffText:" .. changed
end

---Uses a tab of its own, to leave the user's windows and their options as they were.
---@param program schemeslice.Program
local function show(program)
  local buf = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buf, 0, -1, true, program.lines)
  vim.api.nvim_buf_set_name(buf, ("schemeslice://%d/slice.scm"):format(buf))
  vim.bo[buf].bufhidden = "wipe"
  vim.bo[buf].modifiable = false
  -- The syntax alone, since a file type would start language servers on it.
  vim.bo[buf].syntax = vim.bo[program.source].filetype

  vim.cmd("tab sbuffer " .. program.source)
  local left = vim.api.nvim_get_current_win()
  local right = vim.api.nvim_open_win(buf, true, { split = "right" })
  -- The option is global, so it is lent only while the tab is open.
  local lent = not vim.o.diffopt:find("linematch") and "linematch:" .. LINEMATCH
  if lent then
    vim.opt.diffopt:append(lent)
  end
  compare(left, "Original", "None")
  compare(right, "Slice · a applies · q closes", "SchemeSliceStep")

  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = buf,
    callback = vim.schedule_wrap(function()
      if lent then
        vim.opt.diffopt:remove(lent)
      end
      if vim.api.nvim_win_is_valid(left) then
        vim.api.nvim_win_call(left, vim.cmd.diffoff)
        vim.wo[left][0].winbar, vim.wo[left][0].winhighlight = "", ""
        -- This fails only if the user has closed every other window.
        pcall(vim.api.nvim_win_close, left, false)
      end
    end),
  })
  vim.keymap.set("n", "q", "<Cmd>bwipeout<CR>", { buffer = buf, nowait = true })
  vim.keymap.set("n", "a", function()
    vim.cmd.bwipeout()
    replace(program)
  end, { buffer = buf, nowait = true })
end

function M.show()
  fetch(show)
end

function M.apply()
  fetch(replace)
end

return M
