-- Converts between the server's positions and Neovim's, and fits source text into one line.
local M = {}

-- Nearly every server speaks UTF-16, and Neovim warns when those of one buffer disagree.
M.ENCODING = "utf-16"

---Rows and byte columns from 0; the end is exclusive.
---@alias schemeslice.Span [integer, integer, integer, integer]

---@param line string
---@param units integer
---@return integer bytes
local function byte_column(line, units)
  if not line:find("[\128-\255]") then
    return math.min(units, #line)
  end
  -- Vim's functions take a string with a NUL in it for a blob.
  local bytes = vim.fn.byteidxcomp((line:gsub("%z", " ")), units, true)
  return bytes < 0 and #line or bytes
end

---@param lines string[]
---@param position lsp.Position
---@return integer row, integer column
local function locate(lines, position)
  local line = lines[position.line + 1]
  if not line then
    return #lines - 1, #lines[#lines]
  end
  return position.line, byte_column(line, position.character)
end

---@param lines string[] never empty
---@param range lsp.Range
---@return schemeslice.Span
function M.span(lines, range)
  local row, column = locate(lines, range.start)
  return { row, column, locate(lines, range["end"]) }
end

---A span as one for each of its rows, without their indentation.
---@param lines string[]
---@param span schemeslice.Span
---@return schemeslice.Span[]
function M.rows(lines, span)
  local rows = {}
  for row = span[1], span[3] do
    local line = lines[row + 1]
    local from = row == span[1] and span[2] or #line:match("^%s*")
    table.insert(rows, { row, from, row, math.max(from, row == span[3] and span[4] or #line) })
  end
  return rows
end

---@param range lsp.Range
---@return boolean
function M.is_empty(range)
  return vim.deep_equal(range.start, range["end"])
end

---@param buf integer
---@return string[]
function M.lines(buf)
  return vim.api.nvim_buf_get_lines(buf, 0, -1, true)
end

---In an indentation, where j and k often leave it, the cursor means the line's code.
---@return lsp.Position
function M.cursor()
  local position = vim.lsp.util.make_position_params(0, M.ENCODING).position
  local code = vim.api.nvim_get_current_line():find("[^ \t]") or 1
  return { line = position.line, character = math.max(position.character, code - 1) }
end

---@param range lsp.Range
---@param position lsp.Position
---@return boolean
function M.contains(range, position)
  ---@param edge lsp.Position
  ---@return boolean
  local function is_before(edge)
    return position.line < edge.line or (position.line == edge.line and position.character < edge.character)
  end
  return not is_before(range.start) and is_before(range["end"])
end

---@param path string
---@return string
local function resolved(path)
  return vim.uv.fs_realpath(path) or path
end

---Finds files among the buffers that are loaded now. Unlike vim.uri_to_bufnr, it never creates one.
---@return fun(uri: string): integer?
function M.buffer_finder()
  local by_path = {}
  for _, buf in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    by_path[resolved(vim.api.nvim_buf_get_name(buf))] = buf
  end
  return function(uri)
    return by_path[resolved(vim.uri_to_fname(uri))]
  end
end

---@param uri string
---@return integer?
function M.buffer(uri)
  return M.buffer_finder()(uri)
end

---Whether an answer about this version still describes the buffer.
---@param buf integer
---@param version integer
---@return boolean
function M.is_current(buf, version)
  return vim.lsp.util.buf_versions[buf] == version
end

---@param source string
---@param width integer in characters
---@return string
function M.shorten(source, width)
  local line = source:gsub("[%c ]+", " ")
  return vim.fn.strchars(line) <= width and line or vim.fn.strcharpart(line, 0, width - 1) .. "…"
end

---@param words string
---@param width integer in cells
---@return string
function M.pad(words, width)
  return words .. (" "):rep(width - vim.fn.strdisplaywidth(words))
end

---@param count integer
---@param noun string
---@return string
function M.count(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

return M
