local test = ...
local programs = require("programs")

-- A server that leaves its process id in a file.
local TRACED = { cmd = { "sh", "-c", "echo $$ >pid; exec schemeslice serve" } }

test("a checkout works without setup(), through a link, with the server built in it", function(editor)
  local checkout = editor.folder .. "/checkout"
  vim.fn.mkdir(checkout .. "/editors", "p")
  vim.fn.system({ "cp", "-R", vim.uv.cwd(), checkout .. "/editors/nvim" })
  assert(vim.uv.fs_symlink(vim.fn.exepath("schemeslice"), checkout .. "/schemeslice"))
  assert(vim.uv.fs_symlink(checkout .. "/editors/nvim", editor.folder .. "/link"))
  editor:lua("vim.env.PATH = ''")
  editor:load(vim.NIL, editor.folder .. "/link")
  editor:open("main.sps", programs.COUNT)
  editor:run("SchemeSlice! car")
  editor:dims(programs.LINES)
end)

test("the lsp/ configuration starts the one server that the plugin uses", function(editor)
  editor:load()
  editor:lua([[
    if vim.lsp.enable then
      vim.lsp.enable("schemeslice")
    else
      vim.lsp.start(dofile(vim.api.nvim_get_runtime_file("lsp/schemeslice.lua", false)[1]), { attach = false })
    end
  ]])
  editor:open("main.scm", programs.COUNT)
  editor:run("SchemeSlice! car")
  editor:dims(programs.LINES)
  editor:is("luaeval('#vim.lsp.get_clients()')", 1)
end)

test("a missing server says how to build one, and setup() mends it", function(editor)
  programs.open(editor, programs.COUNT, { cmd = { "no-such-server" } })
  editor:shows("cannot find the server, no-such-server. Run `go build` in")
  editor:run("echo 'ready'")
  editor:lacks("cannot find")
  editor:run("SchemeSlice car")
  editor:shows("cannot find the server")
  editor:lua([[require("schemeslice").setup({ cmd = { "schemeslice", "serve" } })]])
  editor:run("SchemeSlice car")
  editor:dims(programs.LINES)
end)

test("a crash clears the slice and says how to restart", function(editor)
  programs.slice_car(editor, programs.COUNT, TRACED)
  vim.uv.kill(tonumber(vim.fn.readfile(editor.folder .. "/pid")[1]), "sigkill")
  editor:shows("the server stopped (signal 9). :SchemeSliceRestart starts it again")
  editor:dims(programs.COUNT)
  editor:run("SchemeSliceRestart")
  editor:run("SchemeSlice cdr")
  editor:dims(programs.CHARS)
end)

test("a server that dies at once is reported", function(editor)
  programs.open(editor, programs.COUNT, { cmd = { "sh", "-c", "read -r header; exit 3" } })
  editor:shows("the server stopped (exit status 3)")
end)

test("restarting a healthy server is quiet", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:run("SchemeSliceRestart")
  editor:run("SchemeSlice cdr")
  editor:dims(programs.CHARS)
  editor:is("luaeval('#vim.lsp.get_clients()')", 1)
  editor:dims(programs.CHARS)
  assert(not editor:eval("execute('messages')"):find("stopped"))
end)

test("the status line shows an analysis in progress", function(editor)
  programs.slice_car(editor, programs.COUNT)
  -- A real analysis may end before the next frame.
  local notify = [[
    local client = vim.lsp.get_clients()[1]
    local status = { uri = vim.uri_from_bufnr(0), analysing = ... }
    client.handlers["schemeslice/status"](nil, status, { client_id = client.id })
  ]]
  editor:eventually(function()
    editor:lua(notify, true)
    assert(editor.screen:text():find(" · analysing…]", 1, true))
  end)
  editor:lua(notify, false)
  editor:lacks("analysing")
end)

test("a buffer that cannot be sliced is told what it lacks", function(editor)
  editor:load()
  editor:type("i(cons 1 2)<Esc>0:SchemeSlice car<CR>")
  editor:shows(":set filetype=scheme")
  editor:type(":set filetype=scheme<CR>:SchemeSlice car<CR>")
  editor:shows(":file scratch.scm")
  editor:type(":file scratch.scm<CR>:SchemeSlice car<CR>")
  editor:dims("(cons 1 «2»)")
end)

test("R6RS files are known by their first text, and Salt's are left alone", function(editor)
  editor:load()
  for index, case in ipairs({
    { "\n  \n(library (a))", "scheme" },
    { "#| A licence\n|#\n(library (a))", "scheme" },
    { "#!chezscheme\n(library (a))", "scheme" },
    { "\n# A state\nvim:\n  pkg.installed", "" },
    { "#!jinja|yaml\nvim: {}", "" },
    { "{% set a = (1) %}", "" },
  }) do
    editor:open(index .. ".sls", case[1])
    editor:is("&filetype == 'scheme' ? 'scheme' : ''", case[2])
  end
end)

test("a wrong option is named", function(editor)
  editor:load()
  local setup = "return select(2, pcall(require('schemeslice').setup, ...))"
  assert(editor:lua(setup, { cmd = "schemeslice serve" }):find("option cmd must be a list of words"))
  assert(editor:lua(setup, { opasity = 1 }):find("there is no option opasity"))
end)

for verdict, cmd in vim.spairs({
  ["OK The server answers"] = { "schemeslice", "serve" },
  ["ERROR cannot find the server"] = { "no-such-server" },
  ["ERROR The schemeslice server does not answer"] = { "sh", "-c", "read -r header" },
}) do
  test("checkhealth reports " .. verdict, function(editor)
    editor:load({ cmd = cmd })
    editor:run("checkhealth schemeslice")
    editor:shows(verdict)
  end)
end

test("the help has every command, and its tags are current", function(editor)
  editor:load()
  local commands = editor:eval("getcompletion('SchemeSlice', 'command')")
  assert(#commands > 0)
  for _, command in ipairs(commands) do
    editor:call("nvim_command", "help :" .. command)
    assert(editor:eval("getline('.')"):find("*:" .. command .. "*", 1, true), command)
  end
  editor:write("doc/schemeslice.txt", table.concat(vim.fn.readfile("doc/schemeslice.txt"), "\n"))
  editor:call("nvim_command", "helptags doc")
  local tags = vim.fn.readfile(editor.folder .. "/doc/tags")
  assert(vim.deep_equal(tags, vim.fn.readfile("doc/tags")), "run :helptags doc")
end)

test("the status gives the dialect and why, which a setting overrules", function(editor)
  editor:load()
  editor:open("main.rkt", "#lang racket\n(cons 1 2)\n")
  editor:run("SchemeSlice! car")
  editor:shows(" · racket]")
  editor:run("SchemeSliceStatus")
  editor:matches("Read as racket: [^\n]*#lang")
  editor:lua([[require("schemeslice").setup({ cmd = { "schemeslice", "serve" }, settings = { dialect = "chez" } })]])
  editor:open("main.scm", "(cons 1 2)\n")
  editor:run("SchemeSlice! car")
  editor:shows(" · chez]")
end)
