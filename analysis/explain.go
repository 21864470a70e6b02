package analysis

import (
	"context"

	"schemeslice/analysis/internal/explain"
)

// A Step is the Span of an expression, what is needed of it, and why. Its Demand is in
// words: "needed: the car of every element". Its Reason is what links it to the step before
// it in a chain, and its Sentence says so: "is passed as `n` to `square`". Those two are
// empty for code that the target does not need.
type Step = explain.Step

// A Reason is one word for why something is in a slice.
type Reason = explain.Reason

// The reasons. docs/scopes.md says what each means.
const (
	ReasonTarget  = explain.ReasonTarget
	ReasonData    = explain.ReasonData
	ReasonTest    = explain.ReasonTest
	ReasonCaller  = explain.ReasonCaller
	ReasonWrite   = explain.ReasonWrite
	ReasonJump    = explain.ReasonJump
	ReasonUnknown = explain.ReasonUnknown
	ReasonStale   = explain.ReasonStale
	ReasonSyntax  = explain.ReasonSyntax
)

// DemandAt describes the innermost expression or name at an offset of a file. It
// is the last step of what Why gives.
func (s *Slice) DemandAt(file, offset int) (step Step, ok bool) {
	return explain.Of(s.picked).DemandAt(file, offset)
}

// Why is a chain from the target to the kept expression at an offset. It prefers
// data to tests and both to assumptions, and joins the steps that only pass a value on.
// The error is an *Error when nothing is kept there.
func (s *Slice) Why(file, offset int) ([]Step, error) { return explain.Of(s.picked).Why(file, offset) }

// KeysAt lists the symbols that the value at an offset of a file is known to have as keys,
// if it is an association list, a property list or a hash table.
func (s *Slice) KeysAt(file, offset int) []string { return explain.Of(s.picked).KeysAt(file, offset) }

// An Input is a value that a slice of one call needs, and that the call does not make. It
// has the Span that binds a variable, its Name, and the Demand in words: "the car of `p`".
type Input = explain.Input

// Inputs lists them, parameters first, apart from imported procedures. It is empty in ProgramScope.
func (s *Slice) Inputs() []Input { return explain.Of(s.picked).Inputs() }

// A Holder is a Reason for which a slice keeps some number of Expressions of file 0.
type Holder = explain.Holder

// Holders says what a backward slice keeps beyond the target's data and tests, the
// largest part first. It walks the slice for each reason.
func (s *Slice) Holders(ctx context.Context) []Holder { return explain.Of(s.picked).Holders(ctx) }

// Advice is for a user whose slice of the whole program dims next to nothing. Its Message
// names its Holders, and Narrower, unless nil, is the procedure of which one call would dim more.
type Advice = explain.Advice

// QuickAdvice goes by the counts alone, so it costs nothing, but has no Holders and
// may offer a scope that is no better. If it is nil, so is Advice.
func (s *Slice) QuickAdvice() *Advice { return explain.Of(s.picked).QuickAdvice() }

// Advice is nil unless this is a backward slice of the whole program that dims next
// to nothing, either of the file or of a procedure that one call would dim. It makes
// that other pick and walks the slice, which takes far longer than this pick did.
func (s *Slice) Advice(ctx context.Context) (*Advice, error) { return explain.Of(s.picked).Advice(ctx) }
