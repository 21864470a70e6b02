-- A child Neovim with the plugin and a UI attached, driven by keys and judged by its screen.
local Screen = require("screen")

local Editor = {}
Editor.__index = Editor

-- Only a failing test waits this long, so it can allow for a very busy machine.
local PATIENCE_MS = tonumber(vim.env.PATIENCE_MS) or 45000

local REQUEST, RESPONSE = 0, 1

local INIT = [[
  local plugin, options = ...
  vim.opt.runtimepath:prepend(plugin)
  vim.cmd("runtime plugin/schemeslice.lua")
  -- A tall message area keeps "Press ENTER" away, and matchparen would colour brackets.
  vim.cmd("set termguicolors noswapfile cmdheight=6 shortmess+=I | silent! NoMatchParen")
  vim.o.statusline = "[%{v:lua.require'schemeslice'.status()}]"
  if options ~= vim.NIL then
    require("schemeslice").setup(options)
  end
]]

function Editor.start(nvim)
  local self = setmetatable({ responses = {}, last_id = 0, folder = vim.fn.tempname() }, Editor)
  vim.fn.mkdir(self.folder, "p")
  self.screen = Screen.new(function()
    if self.on_frame then
      self.on_frame()
    end
  end)
  local unpack_message = vim.mpack.Unpacker()
  self.process = vim.system({ nvim, "--clean", "--embed", "-n" }, {
    cwd = self.folder,
    env = { XDG_STATE_HOME = self.folder .. "/.state" },
    stdin = true,
    stdout = function(_, data)
      local position = 1
      while data and position <= #data do
        local message
        message, position = unpack_message(data, position)
        if message and message[1] == RESPONSE then
          self.responses[message[2]] = message
        elseif message and message[2] == "redraw" then
          self.screen:redraw(message[3])
        end
      end
    end,
  })
  self:call("nvim_ui_attach", 120, 32, { ext_linegrid = true })
  return self
end

function Editor:stop()
  -- Neovim quits, and stops its servers, when its input ends.
  self.process:write(nil)
  self.process:wait(PATIENCE_MS)
end

function Editor:call(method, ...)
  self.last_id = self.last_id + 1
  local id = self.last_id
  self.process:write(vim.mpack.encode({ REQUEST, id, method, { ... } }))
  assert(vim.wait(PATIENCE_MS, function()
    return self.responses[id] ~= nil
  end, 2), "Neovim did not answer " .. method)
  local _, _, failure, result = unpack(self.responses[id])
  assert(failure == vim.NIL, failure ~= vim.NIL and failure[2])
  return result
end

function Editor:lua(code, ...)
  return self:call("nvim_exec_lua", code, { ... })
end

function Editor:eval(expression)
  return self:call("nvim_eval", expression)
end

function Editor:type(keys)
  self:call("nvim_input", keys)
end

function Editor:run(command)
  self:type(":" .. command:gsub("<", "<lt>") .. "<CR>")
end

-- Loads the plugin. Without options, setup() is never called.
function Editor:load(options, plugin)
  self:lua(INIT, plugin or vim.uv.cwd(), options or { cmd = { "schemeslice", "serve" } })
end

function Editor:write(name, source)
  local path = vim.fs.joinpath(self.folder, name)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  vim.fn.writefile(vim.split(source:gsub("\n$", ""), "\n"), path)
  return path
end

function Editor:open(name, source)
  self:call("nvim_command", "edit " .. vim.fn.fnameescape(self:write(name, source)))
end

-- Puts the cursor on the first occurrence of some text.
function Editor:go(words)
  self:lua([[
    vim.fn.cursor(1, 1)
    assert(vim.fn.search("\\V" .. vim.fn.escape(..., "\\"), "c") > 0)
  ]], words)
end

function Editor:contents()
  return table.concat(self:eval("getline(1, '$')"), "\n") .. "\n"
end

-- Repeats a check until it passes.
function Editor.eventually(_, check)
  local deadline = vim.uv.now() + PATIENCE_MS
  while true do
    local passed, failure = pcall(check)
    if passed then
      return
    end
    assert(vim.uv.now() < deadline, failure)
    vim.wait(5)
  end
end

function Editor:is(expression, wanted)
  self:eventually(function()
    local actual = self:eval(expression)
    local complaint = ("%s is %s, not %s"):format(expression, vim.inspect(actual), vim.inspect(wanted))
    assert(vim.deep_equal(actual, wanted), complaint)
  end)
end

local SHADES = [[
  return vim.tbl_map(function(name)
    return vim.api.nvim_get_hl(0, { name = name }).fg or -1
  end, vim.fn.getcompletion(..., "highlight"))
]]

-- The screen, with «» around the cells drawn in the colour of a highlight group, or in its shades.
function Editor:marked(group)
  local colours, shades = self:call("nvim_get_hl", 0, { name = group }), self:lua(SHADES, group)
  return self.screen:text(function(style)
    if colours.fg then
      return style.foreground == colours.fg or vim.list_contains(shades, style.foreground)
    end
    return style.background == assert(colours.bg, group .. " has no colour")
  end)
end

-- Waits for some text on the screen. With a group, the text says by «» what is in that colour.
function Editor:shows(words, group)
  self:eventually(function()
    local screen = group and self:marked(group) or self.screen:text()
    local instead = group and "\nbut:\n" .. screen or ""
    assert(screen:find(words, 1, true), "the screen never showed:\n" .. words .. instead)
  end)
end

function Editor:matches(pattern)
  self:eventually(function()
    assert(self.screen:text():find(pattern), "the screen never matched " .. pattern)
  end)
end

function Editor:lacks(words)
  self:eventually(function()
    assert(not self.screen:text():find(words, 1, true), "the screen still shows " .. words)
  end)
end

-- Waits for each word to be drawn in its colour.
function Editor:colours(wanted)
  self:eventually(function()
    for word, colour in pairs(wanted) do
      local actual = self.screen:style_of(word).foreground or 0
      assert(actual == colour, ("%s is #%06x, not #%06x"):format(word, actual, colour))
    end
  end)
end

function Editor:dims(words)
  self:shows((words:gsub("\n$", "")), "SchemeSliceDimmed")
end

function Editor:targets(words)
  self:shows(words, "SchemeSliceTarget")
end

return Editor
