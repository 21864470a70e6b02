package ir

// A Program is a file, with the files that it imports, in the core language. It
// is immutable: the program of an edited text shares its nodes and variables.
type Program struct {
	// Forms are the top-level forms of all files in the order that they run,
	// with library bodies and top-level begins spliced.
	Forms []*Node
	// Variables bounds the IDs of the variables. Every one that a node or a list
	// below mentions is bound by a Define or a Clause.
	Variables int32
	// Units[NoUnit] is a placeholder.
	Units []Unit
	// Labels gives the unit for each label, or is nil if labels are the units' own
	// numbers. Nodes and variables hold labels because an edit renumbers the units
	// after it; all else holds numbers.
	Labels []UnitID
	// LastExpression is the last top-level expression of file 0 whose value
	// anyone could want, or NoUnit.
	LastExpression UnitID
	// TopLevel lists the variables defined at the top level of file 0 or of a
	// library in it.
	TopLevel []*Var
	// Exports lists what the modules of file 0 export, and what their exported
	// macros mention. HasModule reports that the file declares a module.
	Exports   []*Var
	HasModule bool
	// ExportUnits are the definitions of the macros that file 0 offers to others.
	ExportUnits []UnitID
	// Needs lists what must stay for a unit to mean the same, beyond the
	// variables that it refers to: the definition of a macro that it uses, say.
	Needs []Need
	// Worst reports that unknown code may do anything, whatever its hints.
	Worst bool
	Notes []Note
	// Errors are faults in the text: unreadable data and malformed forms.
	Errors []Note
}

// Number is the number of the unit with a label.
func (p *Program) Number(label UnitID) UnitID {
	if p.Labels == nil {
		return label
	}
	return p.Labels[label]
}

// Labelled is the unit with a label.
func (p *Program) Labelled(label UnitID) *Unit { return &p.Units[p.Number(label)] }
