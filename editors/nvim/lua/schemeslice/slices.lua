-- The active slices, and which of them each buffer shows. A slice belongs to the buffer where
-- it was picked and also dims the other files that it reaches; where two meet, the later pick shows.
local marks = require("schemeslice.marks")
local report = require("schemeslice.report")
local text = require("schemeslice.text")

local M = {}

---@class schemeslice.View
---@field owner integer the buffer where the slice was picked
---@field slice schemeslice.Slice
---@field file schemeslice.File the part of it in this buffer

---@type table<integer, schemeslice.Slice>
local active = {}
---Buffers in the order of their last pick.
---@type integer[]
local owners = {}
---@type table<integer, schemeslice.View>
local views = {}
---@type table<integer, boolean>
local analysing = {}

---Tells the rest of the plugin, and the user's configuration, that a buffer's status has changed.
---@param buf integer
function M.announce(buf)
  vim.api.nvim_exec_autocmds("User", { pattern = "SchemeSlice", modeline = false, data = { buf = buf } })
end

---@return table<integer, schemeslice.View>
local function wanted_views()
  local wanted, find_buffer = {}, text.buffer_finder()
  for _, owner in ipairs(owners) do
    local slice = active[owner]
    if slice then
      for _, file in ipairs(slice.otherFiles) do
        local buf = find_buffer(file.uri)
        if buf and file.version and not text.is_current(buf, file.version) then
          -- An answer for the newer text is on its way.
          wanted[buf] = views[buf]
        elseif buf then
          wanted[buf] = { owner = owner, slice = slice, file = file }
        end
      end
      wanted[owner] = { owner = owner, slice = slice, file = slice }
    end
  end
  return wanted
end

---Redraws the buffers whose view has changed.
function M.refresh()
  local before = views
  views = wanted_views()
  for buf in pairs(vim.tbl_extend("keep", views, before)) do
    local view, old = views[buf], before[buf]
    if vim.api.nvim_buf_is_valid(buf) and (view and view.slice) ~= (old and old.slice) then
      if view then
        marks.draw(buf, view.file, view.slice)
      else
        marks.clear(buf)
      end
      M.announce(buf)
    end
  end
end

---Puts a buffer's slice in front of the others.
---@param buf integer
function M.raise(buf)
  owners = vim.tbl_filter(function(owner)
    return owner ~= buf
  end, owners)
  table.insert(owners, buf)
  M.refresh()
end

---@param buf integer
---@param slice? schemeslice.Slice
function M.set(buf, slice)
  local is_new = slice and not active[buf]
  active[buf] = slice
  if is_new then
    M.raise(buf)
  else
    M.refresh()
  end
end

---@param buf integer
---@param busy boolean
function M.set_analysing(buf, busy)
  analysing[buf] = busy or nil
  M.announce(buf)
end

---Drops what is known of a buffer that the server no longer has.
---@param buf integer
function M.forget(buf)
  if not (views[buf] or active[buf] or analysing[buf]) then
    return
  end
  if views[buf] then
    views[buf] = nil
    marks.clear(buf)
  end
  active[buf] = nil
  M.set_analysing(buf, false)
  -- Later, because a buffer that is being unloaded still counts as open.
  vim.schedule(M.refresh)
end

function M.forget_all()
  for buf in pairs(vim.tbl_extend("keep", active, analysing)) do
    M.forget(buf)
  end
end

---@param buf integer
---@return schemeslice.View?
function M.view(buf)
  return views[buf]
end

---The current buffer's view, for a command that cannot do without one.
---@return schemeslice.View?
function M.expect_view()
  local view = views[vim.api.nvim_get_current_buf()]
  if not view then
    report.warn("there is no slice here. Make one with :SchemeSlice.")
  end
  return view
end

---@param buf integer
---@return boolean
function M.is_analysing(buf)
  return analysing[buf] == true
end

return M
