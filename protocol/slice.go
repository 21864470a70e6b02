package protocol

import lsp "go.lsp.dev/protocol"

// The values of SliceResult.Direction.
const (
	// Backward keeps what can affect the target.
	Backward = "backward"
	// Forward keeps what the target can affect.
	Forward = "forward"
	// Both keeps what either direction does.
	Both = "both"
)

// The values of SliceResult.Scope.
const (
	// ProgramScope asks about every run of the target.
	ProgramScope = "program"
	// ProcedureScope asks about one call of a procedure around the target.
	ProcedureScope = "procedure"
)

// A SliceResult is the answer to one pick.
type SliceResult struct {
	URI       string `json:"uri"`
	Version   int32  `json:"version"`
	Direction string `json:"direction"`
	Criterion string `json:"criterion"`
	Target    Target `json:"target"`
	// Expressions and Kept count the expressions of this document.
	Expressions int    `json:"expressions"`
	Kept        int    `json:"kept"`
	Notes       []Note `json:"notes"`
	// MoreNotes counts the notes that are left out of Notes.
	MoreNotes int      `json:"moreNotes,omitzero"`
	Dialect   *Dialect `json:"dialect,omitzero"`

	// Scope is ProgramScope for a target outside every procedure, whatever was asked.
	Scope string `json:"scope"`
	// Procedure is the one whose call is sliced. It is nil in ProgramScope.
	Procedure *Procedure `json:"procedure,omitzero"`
	// Enclosing lists the procedures around the target, innermost first.
	Enclosing []Enclosure `json:"enclosing"`
	// Inputs are what the call needs from before it began.
	Inputs []Input `json:"inputs"`
	// Advice is nil unless a slice of the program dims next to nothing.
	Advice *Advice `json:"advice,omitzero"`

	// The lists from here on are nil, and left out, in a brief result.

	// Dimmed is sorted and never overlaps. It is also left out of a didSlice for a
	// client whose initializationOptions hold "fadedOnly": true.
	Dimmed []Region `json:"dimmed,omitzero"`
	// Faded is Dimmed as a person should see it, with neighbours joined.
	Faded []lsp.Range `json:"faded,omitzero"`
	// Origins are the kept code whose values flow into the target.
	Origins []lsp.Range `json:"origins,omitzero"`
	// Affected is the code that the target can affect. It is nil unless Direction is Both.
	Affected   []lsp.Range `json:"affected,omitzero"`
	OtherFiles []OtherFile `json:"otherFiles,omitzero"`
}

// A Dialect is the kind of Scheme that a document was read as, and why.
type Dialect struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// An Enclosure is a procedure around a target.
type Enclosure struct {
	// Name is what Argument.Within takes.
	Name  string    `json:"name"`
	Range lsp.Range `json:"range"`
}

// A Procedure is an Enclosure and how much of it a slice keeps.
type Procedure struct {
	Name        string    `json:"name"`
	Range       lsp.Range `json:"range"`
	Expressions int       `json:"expressions"`
	Kept        int       `json:"kept"`
}

// An Input is a parameter, an outer variable or a cell that one call needs.
type Input struct {
	URI   string    `json:"uri"`
	Range lsp.Range `json:"range"`
	Name  string    `json:"name"`
	// Demand is the part that is needed, in words.
	Demand string `json:"demand"`
}

// Advice says what holds a slice that dims next to nothing, and what to try.
type Advice struct {
	// Message is all of the advice, fit to show.
	Message string   `json:"message"`
	Holders []Holder `json:"holders"`
	// Scope is the narrower scope to offer, or empty if the target has none.
	Scope string `json:"scope,omitzero"`
}

// A Holder is a Step.Reason and the number of expressions that it holds in a slice.
type Holder struct {
	Reason      string `json:"reason"`
	Expressions int    `json:"expressions"`
}

// A Region is one dimmed syntactic unit.
type Region struct {
	Range lsp.Range `json:"range"`
	// Kind is "expression", "definition", "datum" or "name".
	Kind string `json:"kind"`
}

// A Note tells the user of an assumption or a limit that a slice rests on.
type Note struct {
	URI     string    `json:"uri"`
	Range   lsp.Range `json:"range"`
	Message string    `json:"message"`
	// Remedy is what the user can do about it, if anything.
	Remedy string `json:"remedy,omitzero"`
}

// An OtherFile is what a slice dims in an imported file.
type OtherFile struct {
	URI string `json:"uri"`
	// Version is nil if the file was read from the disk.
	Version *int32 `json:"version,omitzero"`
	// Dimmed is empty where the SliceResult's is left out.
	Dimmed []Region    `json:"dimmed"`
	Faded  []lsp.Range `json:"faded"`
	// Origins and Affected are as in a SliceResult.
	Origins  []lsp.Range `json:"origins,omitzero"`
	Affected []lsp.Range `json:"affected,omitzero"`
}
