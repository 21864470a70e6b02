package generate

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A grower grows the expressions of one program.
type grower struct {
	language
	random *rand.Rand
	// favoured are the types that free type variables become. They are few so
	// that variables in scope often fit.
	favoured []*valueType
	raised   *valueType
	// uses counts the rules applied, and numbers their fresh names.
	uses int
}

// A place is where an expression will stand.
type place struct {
	scope   []variable
	depth   int
	inLoop  bool
	effects bool
}

// An application is a rule with its type variables and variable gaps settled.
type application struct {
	*rule
	types     substitution
	variables map[int]string
}

// How many times in ten a gap is filled by a variable, if one fits: while there
// is depth to spare, and at the leaves.
const (
	innerVariableOdds = 3
	leafVariableOdds  = 7
)

func (g *grower) expression(want *valueType, at place) string {
	if at.depth < 0 && want.is("void") {
		// A statement may hold a procedure, which holds a statement, without end.
		want = &valueType{name: "tick"}
	}
	if draw := g.random.IntN(10); draw < innerVariableOdds || at.depth <= 0 && draw < leafVariableOdds {
		if name, ok := g.variable(gap{want: want}, substitution{}, at); ok {
			return name
		}
	}
	return g.fill(g.choose(at, func(r *rule, types substitution) bool {
		return !r.has("d") && (at.depth > 0 || r.has("b")) && types.match(r.result, want)
	}), at)
}

func (g *grower) definition(at place) (form string, defined variable) {
	chosen := g.choose(at, func(r *rule, _ substitution) bool { return r.has("d") })
	defined = variable{name: "f" + strconv.Itoa(g.uses), of: g.instantiate(chosen.result, chosen.types), assignable: !chosen.has("l")}
	return g.fill(chosen, at), defined
}

// choose draws by weight among the rules that fit and can be applied here.
// Every type has a base rule that always can.
func (g *grower) choose(at place, fits func(*rule, substitution) bool) application {
	types := substitution{}
	for {
		r := pick(g.random, g.rules)
		if r.has("e") && !at.effects || r.has("l") && at.inLoop || r.has("p") && g.effects {
			continue
		}
		clear(types)
		types["E"] = g.raised
		if candidate := (application{rule: r, types: types}); fits(r, types) && g.settleVariables(&candidate, at) {
			return candidate
		}
	}
}

func (g *grower) settleVariables(a *application, at place) bool {
	a.variables = map[int]string{}
	for i, gap := range a.gaps {
		if !gap.isVariable() {
			continue
		}
		name, ok := g.variable(gap, a.types, at)
		if !ok {
			return false
		}
		if gap.want.is("catch") {
			name = "" // the gap only asks that a handler be there
		}
		a.variables[i] = name
	}
	return true
}

// variable finds one that fits the gap, preferring the nearest, and extends types.
func (g *grower) variable(gap gap, types substitution, at place) (name string, ok bool) {
	var chosen variable
	for _, v := range at.scope {
		if gap.has("=") && !v.assignable || !gap.want.isVariable() && gap.want.name != v.of.name {
			continue
		}
		if maps.Clone(types).match(gap.want, v.of) && (!ok || g.random.IntN(2) == 0) {
			chosen, ok = v, true
		}
	}
	return chosen.name, ok && types.match(gap.want, chosen.of)
}

// instantiate replaces the pattern's variables, giving free ones favoured types.
func (g *grower) instantiate(pattern *valueType, types substitution) *valueType {
	if pattern.isVariable() {
		if types[pattern.name] == nil {
			types[pattern.name] = pick(g.random, g.favoured)
		}
		return types[pattern.name]
	}
	result := &valueType{name: pattern.name}
	for _, part := range pattern.parts {
		result.parts = append(result.parts, g.instantiate(part, types))
	}
	return result
}

var blankPattern = regexp.MustCompile(`\$[a-z]|\?\?`)

func (g *grower) fill(a application, at place) string {
	suffix := strconv.Itoa(g.uses)
	g.uses++
	var out strings.Builder
	for i, text := range a.texts {
		out.WriteString(blankPattern.ReplaceAllStringFunc(text, func(blank string) string {
			if blank == "??" {
				return strconv.Itoa(g.random.IntN(10))
			}
			return blank[1:] + suffix
		}))
		if name, ok := a.variables[i]; ok {
			out.WriteString(name)
		} else if i < len(a.gaps) {
			want := g.instantiate(a.gaps[i].want, a.types)
			inner := at.inside(a.gaps[i], want)
			for _, v := range a.gaps[i].bindings {
				inner.scope = append(inner.scope, variable{v.name + suffix, g.instantiate(v.of, a.types), v.assignable})
			}
			out.WriteString(g.expression(want, inner))
		}
	}
	return out.String()
}

// inside is the place of a gap of a form that stands at p.
func (p place) inside(gap gap, want *valueType) place {
	hidden := func(v variable) bool {
		return gap.has("~") && v.of.isJump() || gap.has("^") && want.holdsCode() && v.of.holdsCode()
	}
	return place{
		scope:   slices.DeleteFunc(slices.Clone(p.scope), hidden),
		depth:   p.depth - 1,
		inLoop:  p.inLoop || gap.has("*"),
		effects: gap.has("+") || gap.has("!") && p.effects,
	}
}
