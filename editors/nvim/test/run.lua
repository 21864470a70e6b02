-- Runs each test of test/*_spec.lua in a Neovim of its own.
-- From the plugin's folder: nvim --clean -l test/run.lua NVIM [WORDS]
package.path = "test/?.lua;" .. package.path
local Editor = require("editor")

local nvim, only = arg[1], arg[2] or ""
local passed, failed = 0, 0

local function test(name, body)
  if not name:find(only, 1, true) then
    return
  end
  local editor = Editor.start(nvim)
  local ok, failure = xpcall(function()
    body(editor)
    local messages = editor:eval("execute('messages')")
    for _, trouble in ipairs({ "stack traceback", "E%d+:", "deprecated" }) do
      assert(not messages:find(trouble), messages)
    end
  end, debug.traceback)
  if ok then
    passed = passed + 1
    io.write("ok    ", name, "\n")
  else
    failed = failed + 1
    io.write("FAIL  ", name, "\n", failure, "\n", editor.screen:text(), "\n")
  end
  io.flush()
  editor:stop()
end

for _, file in ipairs(vim.fn.glob("test/*_spec.lua", false, true)) do
  assert(loadfile(file))(test)
end

io.write(("%d passed, %d failed\n"):format(passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1, true)
