// Package parts lists the parts that a value can have, as criteria for a user to choose from.
package parts

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"schemeslice/analysis/internal/analysed"
	"schemeslice/analysis/internal/criterion"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

const (
	maxOffered = analysed.MaxOffered
	// maxOfferedDepth reaches the fourth element of a list, as cadddr does.
	maxOfferedDepth = 4
	// maxOfferedEach leaves most of the menu to single paths.
	maxOfferedEach = maxOffered / 4
	// maxOfferedKeys leaves room for the paths that any list has.
	maxOfferedKeys = maxOffered / 2
)

// A partPath is a way into a value, spelt as a criterion.
type partPath struct {
	// letters are the a and d of the c[ad]+r that follows the prefix.
	prefix, letters string
	depth           int
}

func (path partPath) String() string {
	if path.letters == "" {
		return strings.TrimSuffix(path.prefix, ".")
	}
	return path.prefix + "c" + path.letters + "r"
}

// extend is a path one step longer, if a criterion can spell it.
func extend(p *analysed.Program, path partPath, selector flat.Selector) (next partPath, named bool) {
	if selector == flat.Car || selector == flat.Cdr {
		return partPath{path.prefix, "ad"[selector:selector+1] + path.letters, path.depth + 1}, true
	}
	name, named := p.SelectorName(selector)
	return partPath{strings.TrimPrefix(path.String()+"."+name+".", "."), "", path.depth + 1}, named
}

// Criteria lists the parts that the target's value can have, its keys and then
// the shortest paths, as criterion texts. The first is "all".
func Criteria(p *analysed.Program, target analysed.Target) []string {
	type reached struct {
		path   partPath
		values analysed.Shape
	}
	values := p.ShapeOf(target)
	wholeList := wholeListCriteria(p, values)
	offered := []string{"all"}
	for _, key := range p.KeysOf(values) {
		if text := criterion.SpellKey(key); text != "" && utf8.ValidString(text) && len(offered) <= maxOfferedKeys {
			offered = append(offered, text)
		}
	}
	for queue := []reached{{partPath{}, values}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		parts := p.PartsOf(at.values, at.path.depth == 0)
		for _, selector := range slices.Sorted(maps.Keys(parts)) {
			path, named := extend(p, at.path, selector)
			if !named || selector == flat.Cdr && path.depth > 1 && p.KindsOf(parts[selector]) == ir.Null {
				continue
			}
			// Past the second step, a list's own elements are what people want.
			alongList := path.prefix == "" && !strings.Contains(at.path.letters, "a")
			if (path.depth <= 2 || alongList && selector == flat.Car) && len(offered)+len(wholeList) < maxOffered {
				offered = append(offered, path.String())
			}
			if path.depth < 2 || alongList && path.depth < maxOfferedDepth {
				queue = append(queue, reached{path, parts[selector]})
			}
		}
	}
	return append(offered, wholeList...)
}

// wholeListCriteria offers the criteria that are not a single path.
func wholeListCriteria(p *analysed.Program, values analysed.Shape) (offered []string) {
	if p.KindsOf(values)&(ir.Pair|ir.VectorType|ir.Record) == 0 {
		return nil
	}
	if parts := p.PartsOf(values, true); p.KindsOf(parts[flat.Cdr])&ir.Pair != 0 {
		first, second := p.PartsOf(parts[flat.Car], false), p.PartsOf(p.PartsOf(parts[flat.Cdr], false)[flat.Car], false)
		for _, selector := range slices.Sorted(maps.Keys(first)) {
			if name, named := p.SelectorName(selector); named && second[selector] != nil && len(offered) < maxOfferedEach {
				offered = append(offered, "each."+name)
			}
		}
		offered = append(offered, "spine")
	}
	return append(offered, "root")
}
