-- The user's options, and the command that starts the server.
local M = {}

---@class schemeslice.Settings
---@field defaultCriterion? string
---@field defaultScope? "program"|"procedure"
---@field unknown? "convention"|"worst"
---@field loadPath? string[]
---@field dialect? string
---@field encoding? string

---@class schemeslice.Options
---@field cmd? string[] starts the server
---@field filetypes? string[]
---@field settings? schemeslice.Settings
---@field opacity? number of dimmed code, from 0 to 1
---@field label? boolean whether to write the criterion and the count beside the target
---@field jump_keys? boolean whether to map ]k and [k

---@type schemeslice.Options
local DEFAULTS = { filetypes = { "scheme", "racket" }, settings = {}, opacity = 0.45, label = true, jump_keys = true }

M.options = DEFAULTS

---@param value any
---@return boolean
local function is_words(value)
  return vim.islist(value) and #value > 0 and vim.iter(value):all(function(word)
    return type(word) == "string"
  end)
end

---@param name string
---@return fun(value: any): boolean
local function is(name)
  return function(value)
    return type(value) == name
  end
end

---@type table<string, [fun(value: any): boolean, string]>
local RULES = {
  cmd = { is_words, 'a list of words, such as { "schemeslice", "serve" }' },
  filetypes = { is_words, 'a list of file types, such as { "scheme" }' },
  settings = { is("table"), 'a table, such as { defaultCriterion = "car" }' },
  label = { is("boolean"), "true or false" },
  jump_keys = { is("boolean"), "true or false" },
  opacity = {
    function(value)
      return type(value) == "number" and value >= 0 and value <= 1
    end,
    "a number from 0 to 1",
  },
}

---@param options schemeslice.Options
function M.set(options)
  for name, value in pairs(options) do
    local rule = RULES[name]
    if not rule then
      error(("schemeslice: there is no option %s; see :help schemeslice-options"):format(name), 0)
    elseif not rule[1](value) then
      error(("schemeslice: option %s must be %s"):format(name, rule[2]), 0)
    end
  end
  M.options = vim.tbl_extend("force", DEFAULTS, options)
end

---@param buf integer
---@return boolean
function M.is_scheme(buf)
  -- A file type may have several parts, as in "scheme.guile".
  return vim.iter(vim.split(vim.bo[buf].filetype, ".", { plain = true })):any(function(filetype)
    return vim.list_contains(M.options.filetypes, filetype)
  end)
end

---The top of the repository or archive that holds this plugin, even if the plugin is linked from elsewhere.
---@return string
function M.repository()
  local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))
  return vim.fn.fnamemodify(this_file, ":h:h:h:h:h")
end

---The server that came with the plugin comes before one on PATH, since it matches the plugin.
---@return string[]
function M.command()
  if M.options.cmd then
    return { vim.fs.normalize(M.options.cmd[1]), unpack(M.options.cmd, 2) }
  end
  local built = vim.fs.joinpath(M.repository(), "schemeslice")
  return { vim.fn.executable(built) == 1 and built or "schemeslice", "serve" }
end

return M
