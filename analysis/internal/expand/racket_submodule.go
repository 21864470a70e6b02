package expand

import (
	"slices"

	"schemeslice/analysis/internal/ir"
)

// A submodule does not run where its text stands, but when it is first required. So
// it waits to be scanned until then, or else until its module's end: a tool may run it
// after that, as racket does main.

// A submodule is one that is yet to be scanned.
type submodule struct {
	name string
	// place is that of its first piece.
	place place
	// language is nil if it sees the names of the module around it.
	language *form
	body     []*form
}

// scanSubmodule handles module, module* and each piece of a module+ inside a module.
func (x *expander) scanSubmodule(f *form) bool {
	kind, name := x.keywordOf(f), f.Items[1]
	if x.moduleScan == nil || !name.IsSymbol() || kind != "module+" && !f.IsList(3) {
		return false
	}
	x.markDeclaration(f)
	m, piece := x.module, &submodule{name: name.Text, place: x.place, body: f.Items[2:]}
	if kind != "module+" {
		if piece.language, piece.body = f.Items[2], f.Items[3:]; piece.language.Text == "#f" {
			piece.language = nil
		}
	}
	if i := m.waitingAt(name.Text); i >= 0 {
		m.waiting[i].body = slices.Concat(m.waiting[i].body, piece.body)
	} else {
		m.waiting = append(m.waiting, piece)
	}
	return true
}

func (m *module) waitingAt(name string) int {
	return slices.IndexFunc(m.waiting, func(s *submodule) bool { return s.name == name })
}

// requireSubmodule is a submodule of m, scanned if it has not been, or nil.
func (x *expander) requireSubmodule(m *module, name string) *module {
	if i := m.waitingAt(name); i >= 0 {
		x.startSubmodule(m, i, x.module.optional)
	}
	return m.submodules[name]
}

// scanUnrequired scans the current module's waiting submodules, with main last as in
// DrRacket. Nothing runs those of an imported file.
func (x *expander) scanUnrequired() {
	for m := x.module; x.home && len(m.waiting) > 0; {
		x.startSubmodule(m, max(0, slices.IndexFunc(m.waiting, func(s *submodule) bool { return s.name != "main" })), true)
	}
}

// startSubmodule scans one of those that wait in outer. The program may run without
// one that is optional.
func (x *expander) startSubmodule(outer *module, index int, optional bool) {
	s := outer.waiting[index]
	outer.waiting = slices.Delete(outer.waiting, index, index+1)
	x.at(s.place, func() {
		definition := x.definition
		x.module, x.definition = outer.submodule(s.name), ir.NoUnit
		x.module.optional = optional
		x.scanModuleBody(s.body, func() {
			if s.language != nil {
				x.importLanguage(s.language)
			} else {
				x.module.enclose(outer)
			}
		})
		x.definition = definition
	})
}

// submodule makes a module that is declared inside m.
func (m *module) submodule(name string) *module {
	inner := newModule()
	if inner.outer = m; m.submodules == nil {
		m.submodules = map[string]*module{}
	}
	m.submodules[name] = inner
	return inner
}
