local test = ...
local programs = require("programs")

test("picks car, switches to cdr, follows an edit, and clears", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:dims(programs.LINES)
  editor:targets("«" .. programs.CALL .. "»")
  editor:matches("◂ car · kept %d+ of %d+ · whole program\n")
  editor:matches("%[car of .* · kept %d+ of %d+ · whole program")

  editor:run("SchemeSlice cdr")
  editor:dims(programs.CHARS)

  editor:go("lines chars))")
  editor:type("c2echars lines<Esc>ggO;; swapped<Esc>")
  editor:dims("(cons «chars» lines)")
  editor:dims('"ab\\ncd\\n") 0 «0»)')
  editor:targets("«" .. programs.CALL .. "»")

  editor:run("SchemeSliceClear")
  editor:shows("[]")
  assert(not editor:marked("SchemeSliceDimmed"):find("«"))
  assert(not editor:marked("SchemeSliceTarget"):find("«"))
  editor:lacks("◂")
end)

test("no frame loses the dimming while the user types", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:dims(programs.LINES)
  local dimmed, frames, flickers = editor.screen:style_of("chars)").foreground, 0, 0
  function editor.on_frame()
    frames = frames + 1
    flickers = flickers + (editor.screen:style_of("(+ chars 1)").foreground == dimmed and 0 or 1)
  end
  editor:type("ggO")
  for digits = 1, 5 do
    editor:type(("(define unused%d 1) "):format(digits))
    editor:dims(("(define unused%d 1)»"):format(digits))
  end
  assert(frames >= 5 and flickers == 0, ("%d of %d frames flickered"):format(flickers, frames))
end)

test("deleting the target ends the slice", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:type("dd")
  editor:shows("[]")
  editor:dims("(cons lines chars)")
end)

test("reloading the file leaves no stale dimming, and slicing works again", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:run("edit!")
  editor:shows("[]")
  editor:dims(programs.COUNT)
  editor:run("SchemeSlice cdr")
  editor:dims(programs.CHARS)
end)

test("a renamed buffer can be sliced", function(editor)
  programs.slice_car(editor, programs.COUNT)
  for _, rename in ipairs({ "file renamed.scm", "saveas saved.scm" }) do
    editor:run(rename)
    editor:dims(programs.COUNT)
    editor:run("SchemeSlice cdr")
    editor:dims(programs.CHARS)
    editor:type("ggO<Esc>G")
    editor:dims("\n" .. programs.CHARS)
    editor:targets("«" .. programs.CALL .. "»")
  end
end)

test("a code action slices, and another clears", function(editor)
  programs.open(editor, programs.COUNT)
  editor:is("luaeval('#vim.lsp.get_clients({ bufnr = 0 })')", 1)
  local act = [[
    local title = ...
    vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find(title) ~= nil end })
  ]]
  editor:lua(act, "^Slice on cdr")
  editor:dims(programs.CHARS)
  editor:lua(act, "^Clear slice")
  editor:dims(programs.COUNT)
end)

test("the default criterion is a setting, and a bang takes the default target", function(editor)
  programs.open(editor, programs.COUNT, { cmd = { "schemeslice", "serve" }, settings = { defaultCriterion = "cdr" } })
  editor:type("gg")
  editor:run("SchemeSlice!")
  editor:dims(programs.CHARS)
end)

test("a bad criterion is explained and leaves the slice", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:run("SchemeSlice (0|1")
  editor:matches("schemeslice: .*column")
  editor:dims(programs.LINES)
end)

test("completion offers the parts of the value at the cursor", function(editor)
  programs.slice_car(editor, "(list 1 2)\n")
  editor:type(":SchemeSlice cad<Tab>")
  editor:shows(":SchemeSlice cadr")
  editor:type("<CR>")
  editor:dims("(list «1» 2)")
end)

test("columns are right after wide, astral and combining characters", function(editor)
  editor:load()
  editor:open("a+b é.scm", '(list "😀λe\204\129" (cons "日本" (+ 1 2)))\n')
  editor:go("(cons")
  editor:run("SchemeSlice cdr")
  editor:targets('«(cons "日本" (+ 1 2))»)')
  editor:dims('(cons «"日本"» (+ 1 2))')
end)

test("the last line of a 10,000-line file is dimmed", function(editor)
  local lines = { "(cons 1 2)" }
  for index = 2, 10000 do
    lines[index] = ("(define (f%d x) (cons (+ x %d) x))"):format(index, index)
  end
  for index = 2, 10000, 2 do
    lines[index] = ("(set! sum (+ sum (car (cons %d 0))))"):format(index)
  end
  lines[1], lines[10000] = "(define sum 0)", "(cons sum (* 10000 10000))"
  programs.slice_car(editor, table.concat(lines, "\n"))
  editor:dims("(set! sum (+ sum (car (cons 9998 «0»))))\n«(define (f9999 x) (cons (+ x 9999) x))»")
  editor:dims("(cons sum «(* 10000 10000)»)")
end)

test("a syntax error keeps its squiggle, and dimming adds no diagnostics", function(editor)
  programs.slice_car(editor, "(define broken '(a . b extra))\n(cons 1 (+ 2 3))\n")
  editor:dims("(cons 1 «(+ 2 3)»)")
  editor:eventually(function()
    local style = editor.screen:style_of("extra")
    assert(style.underline or style.undercurl)
  end)
  editor:is("luaeval('vim.tbl_map(function(d) return d.severity end, vim.diagnostic.get(0))')", { 1 })
end)

local function beside_another_server(editor, file)
  editor:load()
  editor:open(file, programs.COUNT)
  editor:type("G0")
  editor:lua([[
    vim.api.nvim_set_hl(0, "@lsp.type.parameter", { fg = 0xff00ff })
    vim.lsp.start({ name = "other", cmd = dofile(...) })
  ]], vim.fs.joinpath(vim.uv.cwd(), "test/other_server.lua"))
  editor:shows("(count-text text lines «chars»)", "@lsp.type.parameter")
  editor:run("SchemeSlice car")
  editor:dims("(count-text text lines «chars»)")
  assert(editor.screen:style_of("(+ chars 1)").underline, "the other server's error lost its squiggle")
  editor:run("SchemeSliceClear")
  editor:shows("(count-text text lines «chars»)", "@lsp.type.parameter")
end

for _, file in ipairs({ "main.scm", "main.rkt" }) do
  test("another server's colours and errors are left alone in " .. file, function(editor)
    beside_another_server(editor, file)
  end)
end

-- The contrast ratio of WCAG 2.
local function contrast(one, other)
  local function luminance(colour)
    local sum = 0.05
    for shift, weight in pairs({ [16] = 0.2126, [8] = 0.7152, [0] = 0.0722 }) do
      local channel = bit.band(bit.rshift(colour, shift), 255) / 255
      sum = sum + weight * (channel <= 0.03928 and channel / 12.92 or ((channel + 0.055) / 1.055) ^ 2.4)
    end
    return sum
  end
  return math.max(luminance(one) / luminance(other), luminance(other) / luminance(one))
end

test("dimmed code is faded yet legible as the colour scheme changes", function(editor)
  programs.slice_car(editor, programs.COUNT)
  local changes = { "set background=light", "colorscheme habamax", "colorscheme morning", "colorscheme desert" }
  for _, change in ipairs(changes) do
    local before = editor.screen.background
    editor:run(change)
    editor:eventually(function()
      local screen = editor.screen
      assert(screen.background ~= before)
      local dimmed = contrast(screen:style_of("chars)").foreground, screen.background)
      assert(dimmed > 2.5 and dimmed < contrast(screen.foreground, screen.background) / 2, change .. ": " .. dimmed)
    end)
  end
  assert(editor.screen:style_of("chars)").ctermfg, "terminals with 256 colours would show no dimming")
end)

local WORDS = '(define far\n  "north")\n' .. ("\n"):rep(100) .. '(cons "kept" (list "south" plain))\n'

test("dimmed code keeps a shade of its syntax colours, wherever the window scrolls", function(editor)
  programs.open(editor, WORDS, { cmd = { "schemeslice", "serve" }, opacity = 0.5 })
  editor:run("highlight Normal guifg=#c8c8c8 guibg=#000000 | highlight String guifg=#00c800 | doautocmd ColorScheme")
  editor:run("SchemeSlice car")
  editor:colours({ kept = 0x00c800, south = 0x006400, plain = 0x646464 })
  editor:type("2Gzt")
  editor:colours({ north = 0x006400 })
  editor:run("highlight String guifg=#c80000 | doautocmd ColorScheme")
  editor:colours({ north = 0x640000 })
  editor:run("SchemeSliceClear")
  editor:colours({ north = 0xc80000 })
end)

test("the shades are of tree-sitter's colours where it highlights", function(editor)
  programs.open(editor, WORDS, { cmd = { "schemeslice", "serve" }, opacity = 0.5 })
  editor:run("highlight Normal guibg=#000000 | highlight @string guifg=#0000c8 | doautocmd ColorScheme")
  -- Neovim comes with no parser for Scheme, but its query language has lists and strings.
  editor:lua([[vim.treesitter.start(0, "query")]])
  editor:run("SchemeSlice car")
  editor:colours({ kept = 0x0000c8, south = 0x000064 })
end)

test("the user's own highlight wins", function(editor)
  editor:call("nvim_set_hl", 0, "SchemeSliceDimmed", { fg = 0x123456 })
  programs.slice_car(editor, WORDS)
  editor:colours({ south = 0x123456, plain = 0x123456 })
end)

test("assumptions are counted and listed", function(editor)
  programs.slice_car(editor, "(define n 1)\n(cons (mystery n) 2)\n")
  editor:shows("1 assumption")
  editor:run("SchemeSliceNotes")
  editor:matches("main.scm|2| [^\n]*mystery")
  editor:matches("→%s+Put%s+its%s+library")
end)

test("assumptions that are left out of the list are counted too", function(editor)
  local calls = {}
  for index = 1, 150 do
    calls[index] = ("(mystery%d)"):format(index)
  end
  programs.slice_car(editor, ("(cons (list %s) 2)\n"):format(table.concat(calls, " ")))
  editor:shows("150 assumptions")
  editor:run("SchemeSliceNotes")
  editor:shows("(50 more are not listed)")
end)

test("a slice on output, which has no target to label, says what it kept", function(editor)
  programs.open(editor, "(display 1)\n(+ 2 3)\n")
  editor:run("SchemeSlice output")
  editor:dims("(display 1)\n«(+ 2 3)»")
  editor:matches("schemeslice: output · kept %d+ of %d+")
end)

test("a forward slice dims what the expression cannot affect", function(editor)
  programs.open(editor, "(define a 1)\n(define b 2)\n(cons (+ a 10) (* b 20))\n")
  editor:go("1)")
  editor:run("SchemeSliceForward")
  editor:shows("[forward from 1 · ")
  editor:dims("«(define b 2)»")
  editor:dims("«(* b 20)»")
  editor:dims("(cons (+ a ")
end)

test("a slice dims the other files that it reaches, whenever they are opened", function(editor)
  editor:write("first.scm", "(define (one) 1)\n(define (two) 2)\n")
  editor:write("second.scm", "(define (three) 3)\n(define (four) 4)\n")
  programs.open(editor, '(load "first.scm")\n(load "second.scm")\n(cons (+ (one) (three)) (+ (two) (four)))\n')
  editor:run("split first.scm | wincmd p")
  editor:run("SchemeSlice car")
  editor:dims("(define (one) 1)\n«(define (two) 2)»")
  editor:run("split second.scm")
  editor:dims("(define (three) 3)\n«(define (four) 4)»")
  editor:shows(" in main.scm · ")

  editor:go("3)")
  editor:type("s(four)<Esc>")
  editor:dims("(define (three) (four))\n(define (four) 4)")

  editor:run("SchemeSliceClear")
  editor:dims("(define (one) 1)\n(define (two) 2)")
  editor:lacks("kept")
end)

test("imports are found from the root of each project that is opened", function(editor)
  programs.slice_car(editor, programs.COUNT)
  editor:write("other/.git/HEAD", "")
  local library = editor:write("other/numbers.sld", [[
(define-library (numbers) (export one two) (import (scheme base))
  (begin (define (one) 1) (define (two) 2)))
]])
  editor:open("other/bin/run.scm", "(import (scheme base) (numbers))\n(cons (one) (two))\n")
  editor:run("SchemeSlice! car")
  editor:dims("(cons (one) «(two)»)")
  editor:run("split " .. library)
  editor:dims("(define (one) 1) «(define (two) 2)»")
end)
