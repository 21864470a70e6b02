package ir

// A Span is a range of bytes in one file of a program; file 0 is the one named.
type Span struct {
	File       int32
	Start, End int32
}

// UnitID indexes Program.Units.
type UnitID int32

// NoUnit is the unit of generated code.
const NoUnit UnitID = 0

// UnitKind says what dimming a unit means.
type UnitKind uint8

// The kinds of unit.
const (
	// Expression can be replaced by a hole.
	Expression UnitKind = iota
	// Definition can be deleted.
	Definition
	// Datum is part of a quoted constant, and can be replaced by a hole.
	Datum
	// Name is a parameter or bound name.
	Name
	// Group is a binding or clause. It is never reported as dimmed, but it fades,
	// with its parentheses, when every unit inside it is dimmed.
	Group
	// Declaration is a form that always stays, such as an import.
	Declaration
)

// A Unit is a piece of source text that is kept or dimmed as one. A datum has
// at most one unit, however often a macro copies it.
type Unit struct {
	Span
	Kind UnitKind
	// Pinned units are dimmed only with their parent, because a hole in their
	// place would change how the parent expands.
	Pinned bool
	// Opaque marks a form that is kept or dimmed whole; it has no units inside.
	Opaque bool
	// Parent is the innermost unit whose text encloses this one's. For a form of
	// an included file it is the include form, unless that is at the top level.
	Parent UnitID
	// Header is the offset at which the "(name parameter ...)" of a procedure's
	// definition starts, and HeaderEnd where it ends; both are 0 otherwise.
	Header, HeaderEnd int32
}

// A Need says that keeping unit From keeps unit To.
type Need struct{ From, To UnitID }

// A Note tells the user of an assumption, a limit or a fault.
type Note struct {
	Span
	// Message is the same at every place that has the same cause.
	Message string
	// Remedy says what the user can do about it, or is "".
	Remedy string
	// Unit, unless it is NoUnit, limits the note to slices that rest on it.
	Unit UnitID
}
