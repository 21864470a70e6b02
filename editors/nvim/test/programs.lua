-- Programs that several tests slice, with «» around what is dimmed.
local M = {}

M.LINES = [[
(define (count-text text lines «chars»)
  (cond ((null? text) (cons lines «chars»))
        ((char=? (car text) #\newline) (count-text (cdr text) (+ lines 1) «(+ chars 1)»))
        (else (count-text (cdr text) lines «(+ chars 1)»))))
(count-text (string->list "ab\ncd\n") 0 «0»)
]]

M.CHARS = [[
(define (count-text text «lines» chars)
  (cond ((null? text) (cons «lines» chars))
        ((char=? (car text) #\newline) (count-text (cdr text) «(+ lines 1)» (+ chars 1)))
        (else (count-text (cdr text) «lines» (+ chars 1)))))
(count-text (string->list "ab\ncd\n") «0» 0)
]]

M.CALL = '(count-text (string->list "ab\\ncd\\n") 0 0)'

-- For the car, two stretches of whole lines are dimmed.
M.SHAPES = [[
(define (area w h)
  (* w h))

(define (perimeter w h)
  (* 2 (+ w h)))

;; Only the cdr needs this one too.
(define (diagonal w h)
  (sqrt (+ (* w w) (* h h))))

(define width 3)
(define (unused)
  'never)
(cons (area width 4) (+ (perimeter 5 6) (diagonal 7 8)))
]]

-- A program that the VS Code extension's tests slice too.
function M.shared(name)
  return table.concat(vim.fn.readfile("../vscode/test/workspace/" .. name), "\n") .. "\n"
end

function M.plain(marked)
  return (marked:gsub("«", ""):gsub("»", ""))
end

M.COUNT = M.plain(M.LINES)

-- Opens a program and puts the cursor at the start of its last line.
function M.open(editor, source, options)
  editor:load(options)
  editor:open("main.scm", source)
  editor:type("G0")
end

-- Opens a program and slices its last line on car.
function M.slice_car(editor, source, options)
  M.open(editor, source, options)
  editor:run("SchemeSlice car")
  editor:shows("[car of ")
end

return M
