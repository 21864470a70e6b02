package protocol

import lsp "go.lsp.dev/protocol"

// The values of SliceResult.Direction.
const (
	// Backward keeps what can affect the target.
	Backward = "backward"
	// Forward keeps what the target can affect.
	Forward = "forward"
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

	// The lists from here on are nil, and left out, in a brief result.

	// Dimmed is sorted and never overlaps.
	Dimmed []Region `json:"dimmed,omitzero"`
	// Faded is Dimmed as a person should see it, with neighbours joined.
	Faded      []lsp.Range `json:"faded,omitzero"`
	OtherFiles []OtherFile `json:"otherFiles,omitzero"`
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
}

// An OtherFile is what a slice dims in an imported file.
type OtherFile struct {
	URI string `json:"uri"`
	// Version is nil if the file was read from the disk.
	Version *int32      `json:"version,omitzero"`
	Dimmed  []Region    `json:"dimmed"`
	Faded   []lsp.Range `json:"faded"`
}
