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

---@return lsp.Position
function M.cursor()
  return vim.lsp.util.make_position_params(0, M.ENCODING).position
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
