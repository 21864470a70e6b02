package inspect

import (
	"fmt"
	"strings"

	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/project"
	"schemeslice/analysis/internal/source"
	"schemeslice/analysis/internal/syntax"
)

// This file prints the phases that still have the text in view.

var datumKinds = strings.Fields("list vector bytevector symbol keyword string char number boolean special structure shared broken")

func (p *printer) data() error {
	file := syntax.Read(p.Files[0].Text(), syntax.Options{Dialect: p.Project.Dialect.Dialect})
	p.line("dialect %s, by %s", p.Project.Dialect.Name, p.Project.Dialect.Reason)
	var write func(d *syntax.Datum, indent string)
	write = func(d *syntax.Datum, indent string) {
		p.line("%s", strings.TrimRight(fmt.Sprintf("%s%s %s %s", indent, p.place(source.At(0, int(d.Start))), datumKinds[d.Kind], d.Text), " "))
		for _, item := range d.Items {
			write(item, deeper(indent))
		}
		if d.Tail != nil {
			p.line("%s.", deeper(indent))
			write(d.Tail, deeper(indent))
		}
	}
	for _, form := range file.Forms {
		write(form, "")
	}
	return nil
}

// deeper stops indenting where that would make the output quadratic.
func deeper(indent string) string {
	const maxIndent = 80
	return (indent + "  ")[:min(len(indent)+2, maxIndent)]
}

var unitKinds = strings.Fields("expression definition datum name group declaration")

func (p *printer) units() error {
	indents := make([]string, len(p.Units))
	for _, entry := range p.Preorder {
		unit, marks := &p.Units[entry.Unit], ""
		if unit.Pinned {
			marks += " :pinned"
		}
		if unit.Opaque {
			marks += " :opaque"
		}
		indents[entry.Unit] = deeper(indents[unit.Parent])
		p.line("%s%s %s%s", indents[unit.Parent], unitKinds[unit.Kind], p.unit(entry.Unit), marks)
	}
	for _, need := range p.Needs {
		if need.From != ir.NoUnit && need.To != ir.NoUnit {
			p.line("%s needs %s", p.unit(need.From), p.unit(need.To))
		}
	}
	return nil
}

// core reads the files again, since an analysis does not keep the core language.
func (p *printer) core() error {
	core, _, err := project.Read(p.ctx, p.Files[0], p.options.Options, nil)
	if err != nil {
		return err
	}
	var names ir.Printer
	for _, form := range core.Forms {
		p.line("%s", names.Print(form))
	}
	return nil
}
