package expand

// A digest lists the names that a macro's expansion may hold.
type digest struct {
	names []digestName
	// assigns reports that the expansion may hold an assignment.
	assigns bool
	// defines reports that a procedure which the transformer calls quotes a definition.
	defines bool
	// forges reports that the transformer makes names out of other names.
	forges bool
}

type digestName struct {
	id  *identifier
	env environment
	// assigned reports that the name is the target of an assignment.
	assigned bool
}

// A digester reads a macro's definition, and those of the procedures that its
// transformer calls, since what they quote may end up in the expansion too.
type digester struct {
	*expander
	digest
	index   map[digestName]int
	helpers []*binding
	queued  map[*binding]bool
}

func (x *expander) digestOf(m *macro) *digest {
	if m.digest == nil && x.revising {
		x.trace.incomplete = true
		return &digest{}
	}
	if m.digest == nil {
		d := digester{expander: x, index: map[digestName]int{}, queued: map[*binding]bool{}}
		for _, part := range m.transformer {
			d.read(part, m.env, !m.procedural && !m.template, false)
		}
		for _, code := range x.macroCode[m.env.module] {
			d.read(code, environment{module: m.env.module}, false, true)
		}
		for ; len(d.helpers) > 0; d.helpers = d.helpers[1:] {
			x.digested[d.helpers[0].source] = true
			d.defines = d.defines || quotesDefinition(d.helpers[0].source, false)
			d.read(d.helpers[0].source, environment{module: d.helpers[0].module}, false, true)
		}
		// A pointer into the digester would keep the whole expander alive.
		m.digest = new(d.digest)
	}
	return m.digest
}

// forgesNames reports whether f names a procedure that makes names out of others.
func forgesNames(f *form) bool {
	return f.IsSymbol() && forgers[f.Text]
}

var forgers = splitNames(map[string]bool{"string->symbol symbol-append format-id construct-name symbol": true})

// quotation says whether what is inside f is output rather than code.
func quotation(f *form, quoted bool) bool {
	switch f.HeadName() {
	case "quote", "quasiquote", "syntax", "quasisyntax", "syntax-rules", "identifier-syntax":
		return true
	case "unquote", "unquote-splicing", "unsyntax", "unsyntax-splicing":
		return false
	}
	return quoted
}

// read collects the names in f; in a helper, only the quoted ones.
func (d *digester) read(f *form, env environment, quoted, helper bool) {
	if f.IsSymbol() {
		d.forges = d.forges || !quoted && forgesNames(f)
		if quoted || !helper {
			d.add(f, env)
		}
		if quoted {
			d.assigns = d.assigns || f.Text == "set!" || f.Text == "fluid-let"
		} else if b := d.resolveIn(f.ID, env); b.source != nil && b.depth == 0 && !d.queued[b] {
			d.queued[b], d.helpers = true, append(d.helpers, b)
		}
		return
	}
	if head := f.HeadName(); quoted && (head == "set!" || head == "fluid-let") {
		for _, target := range assignmentTargets(f, head) {
			if target.IsSymbol() {
				d.add(target, env).assigned = true
			}
		}
	}
	quoted = quotation(f, quoted)
	for part := range f.Parts {
		d.read(part, env, quoted, helper)
	}
}

func (d *digester) add(name *form, env environment) *digestName {
	key := digestName{id: name.ID, env: env}
	i, ok := d.index[key]
	if !ok {
		i = len(d.names)
		d.index[key], d.names = i, append(d.names, key)
	}
	return &d.names[i]
}

// assignsOperands reports whether m, or a macro that it mentions, assigns.
func (x *expander) assignsOperands(m *macro) bool {
	if m.assignsKnown || x.revising {
		x.trace.incomplete = x.trace.incomplete || !m.assignsKnown
		return m.assigns
	}
	m.assignsKnown = true
	seen := map[*macro]bool{m: true}
	for queue := []*macro{m}; len(queue) > 0 && !m.assigns; queue = queue[1:] {
		d := x.digestOf(queue[0])
		m.assigns = d.assigns
		for _, name := range d.names {
			if b := x.resolveIn(name.id, name.env); b.meaning == macroName && !seen[b.macro] {
				seen[b.macro], queue = true, append(queue, b.macro)
			}
		}
	}
	return m.assigns
}

// quotesDefinition reports whether a transformer's output may hold a definition.
func quotesDefinition(f *form, quoted bool) bool {
	if f.IsSymbol() {
		return quoted && soundsLikeDefinition(f.Text)
	}
	quoted = quotation(f, quoted)
	for part := range f.Parts {
		if quotesDefinition(part, quoted) {
			return true
		}
	}
	return false
}
