package flow

import (
	"iter"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

const (
	// Foreign stands for the results of unknown code, which may be any object
	// that has escaped.
	Foreign = inclusion.Top + iota
	// Outside stands likewise for what callers outside the file pass in.
	Outside
	// firstAtom starts one object for each kind of atom, and one for the strings
	// and bytevectors of a program that changes none.
	firstAtom
	firstSite = firstAtom + 8
)

// Escape says how an object reaches other code.
type Escape uint8

const (
	// Exported objects reach callers outside the file.
	Exported Escape = 1 << iota
	// Given objects are operands of unknown code.
	Given
	// Buried objects reach unknown code inside something else.
	Buried
)

// An Object stands for all values made at one place.
type Object struct {
	Kinds  ir.Types
	Escape Escape
	// Site is an expression that makes it, or None.
	Site flat.ExprID
	// Closure is None unless it is a procedure of the program.
	Closure flat.ClosureID
	// Global marks a record of the library, which has every field.
	Global bool
	// Shared marks a constant that several copies of a procedure have in common.
	Shared bool
	// Reentrant marks a continuation that may be invoked after it has returned.
	Reentrant bool
	// Truncated marks multiple values that reach a place for one value.
	Truncated bool

	// first holds a pair's car, and first+1 its cdr; or all parts of a tree.
	first  inclusion.Node
	fields []field
}

type field struct {
	selector flat.Selector
	node     inclusion.Node
}

// IsWorld reports whether an object is Foreign or Outside.
func IsWorld(object inclusion.Object) bool { return object <= Outside }

// HasWorld reports whether a set has Foreign or Outside.
func HasWorld(set *inclusion.Set) bool { return set.Has(Foreign) || set.Has(Outside) }

// IsAtom reports whether an object has no parts that can change.
func IsAtom(object inclusion.Object) bool { return object >= firstAtom && object < firstSite }

// IsTree reports whether one object stands for a whole structure.
func (o *Object) IsTree() bool { return o.Kinds&ir.Tree != 0 && o.Kinds != ir.Anything }

const treeKinds = ir.Tree | ir.Pair | ir.VectorType | ir.String | ir.Bytevector

// Supports reports whether an object may have a selector.
func (o *Object) Supports(selector flat.Selector) bool {
	switch {
	case o.Kinds == ir.Anything:
		return true
	case o.IsTree():
		// A literal hash table, box or structure is a tree too.
		return selector < flat.Input && selector != flat.Values || selector >= flat.FirstField
	case selector == flat.Car || selector == flat.Cdr:
		return o.Kinds == ir.Pair
	case selector.IsSlot():
		return o.Kinds == ir.VectorType
	case selector == flat.Chars:
		return o.Site != flat.None && o.Kinds&(ir.String|ir.Bytevector|ir.Record) != 0
	}
	return o.Kinds == ir.Record
}

func (o *Object) field(selector flat.Selector) inclusion.Node {
	switch {
	case !o.Supports(selector):
	case o.IsTree():
		return o.first
	case o.Kinds == ir.Pair:
		return o.first + inclusion.Node(selector)
	default:
		for _, f := range o.fields {
			if f.selector == selector {
				return f.node
			}
		}
	}
	return inclusion.NoNode
}

func (o *Object) allFields() iter.Seq[field] {
	return func(yield func(field) bool) {
		switch {
		case o.IsTree() || o.Kinds == ir.Pair:
			_ = yield(field{flat.Car, o.first}) && yield(field{flat.Cdr, o.field(flat.Cdr)})
		default:
			for _, f := range o.fields {
				if !yield(f) {
					return
				}
			}
		}
	}
}

// Parts lists the selectors of an object that the file made, and what each holds.
func (f *Facts) Parts(object inclusion.Object) iter.Seq2[flat.Selector, *inclusion.Set] {
	return func(yield func(flat.Selector, *inclusion.Set) bool) {
		for part := range f.Objects[object].allFields() {
			if !yield(part.selector, f.solver.Set(part.node)) {
				return
			}
		}
	}
}

func (c *constraints) newObject(kinds ir.Types, site flat.ExprID) inclusion.Object {
	id := inclusion.Object(len(c.Objects))
	o := Object{Kinds: kinds, Site: site, Closure: flat.None}
	switch {
	case o.IsTree():
		o.Kinds, o.first = treeKinds, c.solver.NewNode()
		c.solver.Add(o.first, id)
		c.solver.Flow(c.atoms(ir.Atoms), o.first)
	case kinds == ir.Pair:
		o.first = c.solver.NewNode()
		c.solver.NewNode()
	}
	c.Objects = digraph.Append(c.Objects, o)
	return id
}

// makeField is the node of a field that the object supports, made if need be.
func (c *constraints) makeField(object inclusion.Object, selector flat.Selector) inclusion.Node {
	o := &c.Objects[object]
	node := o.field(selector)
	if node == inclusion.NoNode && o.Supports(selector) {
		node = c.solver.NewNode()
		o.fields = append(o.fields, field{selector, node})
		c.exposeField(node, o.Escape)
	}
	return node
}

// Field implements inclusion.Client.
func (c *constraints) Field(object inclusion.Object, selector int32) inclusion.Node {
	switch {
	case IsWorld(object):
		return c.world[object]
	case c.written[selector] || flat.Selector(selector) == flat.Filled:
		return c.makeField(object, flat.Selector(selector))
	}
	return c.Objects[object].field(flat.Selector(selector))
}

// atoms is a node that holds the atoms of those kinds.
func (c *constraints) atoms(kinds ir.Types) inclusion.Node {
	node, known := c.atomNodes[kinds]
	if !known {
		node = c.solver.NewNode()
		c.atomNodes[kinds] = node
		for atom := firstAtom; atom < firstSite; atom++ {
			if c.Objects[atom].Kinds&kinds != 0 {
				c.solver.Add(node, atom)
			}
		}
	}
	return node
}

// GlobalName is the name of a record of the library, or "" for any other object.
func (f *Facts) GlobalName(object inclusion.Object) string {
	if o := &f.Objects[object]; o.Global {
		return f.Program.Globals[f.Program.Exprs[o.Site].Arg]
	}
	return ""
}

// IsOutputPort reports whether what is written to an object is the program's output.
func (f *Facts) IsOutputPort(object inclusion.Object) bool {
	name := f.GlobalName(object)
	return name == "stdout" || name == "stderr" || name == "files"
}
