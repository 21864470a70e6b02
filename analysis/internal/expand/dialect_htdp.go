package expand

import (
	"schemeslice/analysis/internal/ir"
)

// studentKeywords are those of "How to Design Programs", at all its levels.
var studentKeywords = splitNames(map[string]*keyword{
	"define-struct": {scan: structSyntax{legacy: true, mutable: true}.scan, least: 2},
	":":             {expand: (*expander).signature, least: 2, most: 2},
	"recur":         {expand: (*expander).let, least: 3, body: 3},
	"big-bang":      derived("big-bang", keyword{calls: "display"}),

	// A template that is yet to be filled in raises.
	".. ... .... ..... ......": derived("placeholder", keyword{calls: "error"}),
})

// signature expands (: name signature), which only ever reports, and so never stays.
func (x *expander) signature(f *form) *ir.Node {
	f.PinContents()
	return x.primitive("void")
}
