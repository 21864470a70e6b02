// Package protocol defines what schemeslice adds to the Language Server
// Protocol: its commands, notifications and settings, its semantic tokens, and
// the mapping between byte offsets and positions. docs/protocol.md describes
// the same messages for authors of clients.
package protocol

import lsp "go.lsp.dev/protocol"

// The commands of workspace/executeCommand. Each takes one Argument.
const (
	// CommandSlice picks a target and a criterion. It returns a SliceResult.
	CommandSlice = "schemeslice.slice"
	// CommandForward dims what a target cannot affect. It returns a SliceResult.
	CommandForward = "schemeslice.forward"
	// CommandClear ends the active slice. It returns null.
	CommandClear = "schemeslice.clear"
	// CommandCriteria returns a CriteriaResult.
	CommandCriteria = "schemeslice.criteria"
	// CommandCheckCriterion returns a CheckResult.
	CommandCheckCriterion = "schemeslice.checkCriterion"
	// CommandSuggest returns a Suggestion, or null if the cursor should stay.
	CommandSuggest = "schemeslice.suggest"
	// CommandWhy returns a WhyResult.
	CommandWhy = "schemeslice.why"
	// CommandExport returns an ExportResult.
	CommandExport = "schemeslice.export"
)

// An Argument is what a command is given. A command ignores the fields that it
// has no use for.
type Argument struct {
	URI string `json:"uri"`
	// Criterion is the defaultCriterion setting if it is empty.
	Criterion string `json:"criterion,omitzero"`
	// Position is the document's default target if it is nil.
	Position *lsp.Position `json:"position,omitzero"`
	// Scope is ProgramScope or ProcedureScope. If it is empty, Within implies
	// ProcedureScope, and otherwise the defaultScope setting holds.
	Scope string `json:"scope,omitzero"`
	// Within names an enclosing procedure other than the innermost.
	Within string `json:"within,omitzero"`
	// Direction is Backward, Forward or Both. If it is empty, the command decides.
	Direction string `json:"direction,omitzero"`
	// Brief leaves the long lists out of a SliceResult.
	Brief bool `json:"brief,omitzero"`
}

// A Target is what a slice is taken on.
type Target struct {
	Range       lsp.Range `json:"range"`
	Description string    `json:"description"`
}

// A CriteriaResult lists the parts that a target's value can have.
type CriteriaResult struct {
	Target      Target   `json:"target"`
	Expressions int      `json:"expressions"`
	Criteria    []Choice `json:"criteria"`
	// Scopes are those that the target has, narrowest first. The last is the program.
	Scopes []ScopeChoice `json:"scopes"`
}

// A ScopeChoice is a scope, as an Argument gives it, and the number of the
// document's expressions that it would keep.
type ScopeChoice struct {
	Scope  string `json:"scope"`
	Within string `json:"within,omitzero"`
	Kept   int    `json:"kept"`
	// Procedure is nil for the program.
	Procedure *Procedure `json:"procedure,omitzero"`
}

// A Choice is a criterion and the number of expressions that it would keep.
type Choice struct {
	Criterion string `json:"criterion"`
	Kept      int    `json:"kept"`
}

// A CheckResult says whether a criterion can be used, and if not, why.
type CheckResult struct {
	Valid   bool   `json:"valid"`
	Message string `json:"message,omitzero"`
	// Column is the character at fault, from 1.
	Column int `json:"column,omitzero"`
}

// A Suggestion is a better place than the cursor's for focus mode to start at.
type Suggestion struct {
	// Version is the version of the document that Position is in.
	Version  int32        `json:"version"`
	Position lsp.Position `json:"position"`
}

// A WhyResult is a short chain from the target to a kept expression.
type WhyResult struct {
	Steps []Step `json:"steps"`
}

// A Step is an expression and the demand on it, in words.
type Step struct {
	URI    string    `json:"uri"`
	Range  lsp.Range `json:"range"`
	Demand string    `json:"demand"`
	// Text is the start of the expression's source, on one line.
	Text string `json:"text"`
	// Reason is one word for what links the step to the one before it.
	Reason string `json:"reason"`
	// Sentence says that in the user's terms, with the expression as its subject.
	Sentence string `json:"sentence"`
}

// An ExportResult is the active slice as a program that runs.
type ExportResult struct {
	Text string `json:"text"`
	// Version is the version of the document that Text was cut from.
	Version int32 `json:"version"`
	// Scope is always ProgramScope, since one call is not a program.
	Scope string `json:"scope"`
	// Message tells the user so, if the active slice has another scope.
	Message string `json:"message,omitzero"`
}
