-- Writes the screen for the manual's picture as a page: the README's pick, in a real Neovim.
-- From the plugin's folder: nvim --clean -l test/picture.lua NVIM FILE.html
package.path = "test/?.lua;" .. package.path

local editor = require("editor").start(arg[1])
editor:call("nvim_ui_try_resize", 104, 32)
editor:load()
editor:open("invoice.scm", table.concat(vim.fn.readfile("../../testdata/programs/invoice.scm"), "\n"))
editor:call("nvim_set_option_value", "statusline", " %t%=%{v:lua.require'schemeslice'.status()} ", {})
editor:call("nvim_command", "set number cmdheight=0")
editor:go("(list (round tax)")
editor:call("nvim_command", "SchemeSliceFocus car")
editor:shows("one call of invoice")
editor:type("<C-l>")
editor:shows(" invoice.scm")
vim.fn.writefile(vim.split(editor.screen:html(), "\n"), arg[2])
editor:stop()
