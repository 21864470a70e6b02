-- Shows places in the source as a location list. Moving in the list, or :lnext and :lprevious
-- from the source, goes to a place, marks it and writes its remark beside it.
local marks = require("schemeslice.marks")
local slices = require("schemeslice.slices")
local text = require("schemeslice.text")

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace("schemeslice.step")

-- Neovim's own default height for the list.
local MAX_HEIGHT = 10

---@class schemeslice.Entry
---@field uri string
---@field range lsp.Range
---@field words string its line in the list
---@field remark? string written beside it while it is the current one

---@type integer?
local marked_buffer

local function unmark()
  if marked_buffer and vim.api.nvim_buf_is_valid(marked_buffer) then
    vim.api.nvim_buf_clear_namespace(marked_buffer, NAMESPACE, 0, -1)
  end
  marked_buffer = nil
end

---@param item table an entry of getloclist()
local function mark(item)
  unmark()
  if vim.api.nvim_buf_is_loaded(item.bufnr) then
    marked_buffer = item.bufnr
    -- All of a long form in yellow would hide what is dimmed in it.
    local after = item.end_lnum == item.lnum and item.end_col - 1 or vim.v.maxcol - 1
    local span = { item.lnum - 1, item.col - 1, item.lnum - 1, after }
    marks.paint(item.bufnr, NAMESPACE, span, "SchemeSliceStep", marks.STEP_PRIORITY)
    if item.user_data.remark then
      marks.annotate(item.bufnr, NAMESPACE, span[1], item.user_data.remark)
    end
  end
end

---@param uri string
---@return string[]
local function lines_of(uri)
  local buf = text.buffer(uri)
  if buf then
    return text.lines(buf)
  end
  local readable, lines = pcall(vim.fn.readfile, vim.uri_to_fname(uri))
  return readable and #lines > 0 and lines or { "" }
end

---@param entries schemeslice.Entry[]
---@return table[] items for setloclist()
local function to_items(entries)
  local files = vim.defaulttable(lines_of)
  return vim.tbl_map(function(entry)
    local span = text.span(files[entry.uri], entry.range)
    return {
      filename = vim.uri_to_fname(entry.uri),
      module = vim.fs.basename(vim.uri_to_fname(entry.uri)),
      lnum = span[1] + 1,
      col = span[2] + 1,
      end_lnum = span[3] + 1,
      end_col = span[4] + 1,
      text = entry.words,
      user_data = { remark = entry.remark or false },
    }
  end, entries)
end

---Lines up the entries, which Neovim's own format does not.
---@param request { winid: integer, id: integer, start_idx: integer, end_idx: integer }
---@return string[]
local function format(request)
  local items, places, width = vim.fn.getloclist(request.winid, { id = request.id, items = true }).items, {}, 0
  for index, item in ipairs(items) do
    places[index] = ("%s|%d|"):format(item.module, item.lnum)
    width = math.max(width, vim.fn.strdisplaywidth(places[index]))
  end
  local lines = {}
  for index = request.start_idx, request.end_idx do
    table.insert(lines, text.pad(places[index], width + 1) .. items[index].text)
  end
  return lines
end

---Opens the list for the current window, and enters it. It closes when the buffer's slice is cleared.
---@param title string
---@param entries schemeslice.Entry[] at least one
function M.show(title, entries)
  local source, owner = vim.api.nvim_get_current_win(), slices.view(vim.api.nvim_get_current_buf()).owner
  local group = vim.api.nvim_create_augroup("schemeslice.places", {})
  vim.fn.setloclist(source, {}, " ", { title = title, items = to_items(entries), quickfixtextfunc = format })
  local id = vim.fn.getloclist(source, { id = 0 }).id
  vim.cmd.lopen()
  local list = vim.api.nvim_get_current_win()
  -- An assumption is a sentence, often wider than the window.
  vim.wo[list][0].wrap, vim.wo[list][0].linebreak = true, true
  vim.wo[list][0].breakindent, vim.wo[list][0].breakindentopt = true, "list:-1"
  vim.bo.formatlistpat = [[^.\{-}|\d\+|\s*]]
  vim.api.nvim_win_set_height(list, math.min(vim.api.nvim_win_text_height(list, {}).all, MAX_HEIGHT))
  vim.api.nvim_win_set_cursor(list, { 1, 0 })
  vim.keymap.set("n", "q", "<Cmd>lclose<CR>", { buffer = true, nowait = true })

  local shown
  local function follow()
    if not vim.api.nvim_win_is_valid(source) or vim.fn.getloclist(source, { id = 0 }).id ~= id then
      unmark()
      return
    end
    if vim.api.nvim_get_current_win() == list and vim.fn.line(".") ~= shown then
      vim.cmd.ll({ count = vim.fn.line("."), mods = { silent = true, keepjumps = true } })
      vim.api.nvim_set_current_win(list)
    end
    local current = vim.fn.getloclist(source, { idx = 0 }).idx
    if current ~= shown then
      shown = current
      mark(vim.fn.getloclist(source)[current])
    end
  end
  follow()

  vim.api.nvim_create_autocmd("CursorMoved", { group = group, nested = true, callback = follow })
  vim.api.nvim_create_autocmd("WinClosed", {
    group = group,
    pattern = tostring(list),
    callback = function()
      unmark()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  vim.api.nvim_create_autocmd("User", {
    group = group,
    pattern = "SchemeSlice",
    callback = vim.schedule_wrap(function()
      if not slices.view(owner) and vim.api.nvim_win_is_valid(list) then
        -- This fails only if the list is the last window.
        pcall(vim.api.nvim_win_close, list, true)
      end
    end),
  })
end

return M
