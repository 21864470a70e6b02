package expand

import (
	"path/filepath"

	"schemeslice/analysis/internal/ir"
)

// guileControlKeywords are the forms of (ice-9 control) that are not common ones.
var guileControlKeywords = map[string]*keyword{
	"let-escape-continuation": letContinuation("%call/ec"),
}

// scanAddToLoadPath handles Guile's form, with a folder that can be worked out.
func (x *expander) scanAddToLoadPath(f *form) bool {
	folder, ok := x.constantPath(f.Items[1])
	if ok {
		x.markDeclaration(f)
		if own := x.ownFolder(); !filepath.IsAbs(folder) && own != nil {
			// The current folder is not known, and is most often the script's.
			folder = filepath.Join(own[0], folder)
		}
		x.addedFolders = append([]string{folder}, x.addedFolders...)
	}
	return ok
}

// constantPath is the value of a string, or of what dirname and string-append make
// of strings and (current-filename).
func (x *expander) constantPath(f *form) (path string, ok bool) {
	if b := x.resolveHead(f); b == nil || !b.free || !f.IsList(1) {
		return f.OwnText(), f.IsString()
	}
	switch head := f.HeadName(); {
	case head == "current-filename":
		path, err := filepath.Abs(x.files[x.file].path)
		return path, err == nil && x.files[x.file].path != ""
	case head == "dirname" && f.IsTuple(2):
		path, ok = x.constantPath(f.Items[1])
		return filepath.Dir(path), ok
	case head == "string-append":
		for _, operand := range f.Items[1:] {
			part, known := x.constantPath(operand)
			if !known {
				return "", false
			}
			path += part
		}
		return path, true
	}
	return "", false
}

// scanImmutableRecord handles Guile's form, whose setters make a new record.
func (x *expander) scanImmutableRecord(f *form) bool {
	spec, ok := x.parseR7RSRecord(f)
	if ok {
		for i, field := range spec.fields {
			spec.fields[i].modifier, spec.fields[i].updater = nil, field.modifier
		}
		x.defineRecord(f, spec)
	}
	return ok
}

// scanModuleUse handles the idiom by which a module exports all that another does:
// (module-use! (module-public-interface (current-module)) (resolve-interface 'name)).
func (x *expander) scanModuleUse(f *form) bool {
	own, other := f.Items[1], f.Items[2]
	if x.depth > 0 || !own.IsTuple(2) || own.HeadName() != "module-public-interface" || own.Items[1].HeadName() != "current-module" ||
		!other.IsTuple(2) || other.HeadName() != "resolve-interface" || x.keywordOf(other.Items[1]) != "quote" || !other.Items[1].IsTuple(2) {
		return false
	}
	x.markDeclaration(f)
	f.PinAll()
	x.module.reexports = append(x.module.reexports, x.libraryImport(other.Items[1].Items[1]))
	return true
}

// scanDefineOnce handles Guile's form, which leaves a name that has a value as it is.
func (x *expander) scanDefineOnce(f *form) bool {
	if !f.Items[1].IsSymbol() {
		return false
	}
	earlier := x.declared(f.Items[1].ID)
	if earlier == nil || earlier.meaning != variableName {
		return x.scanDefine(f)
	}
	x.scanDefinition(f, func() {
		x.queueDefinition(f.Items[1], func() *ir.Node { return x.branch(x.arbitraryData(), x.ref(earlier.variable), x.definedValue(f)) })
	})
	return true
}
