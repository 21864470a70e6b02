package server

import (
	"context"
	"slices"
	"strings"

	"go.uber.org/zap"

	"schemeslice/analysis"
	"schemeslice/server/internal/mark"
)

// wholeValue is the criterion that every value has.
const wholeValue = "all"

// A pick is what the user asked to see. It outlives edits.
type pick struct {
	serial int
	// query has no target: that is found anew in each analysis.
	query     analysis.Query
	isDefault bool

	// The rest changes, under the server's lock.

	// place follows the target through edits, unless it is the default target.
	place mark.Mark
	// depth counts the enclosing procedures inside the scope's. It finds that one
	// again when an edit has changed its name.
	depth int
}

func (p *pick) target(program *analysed) (analysis.Target, error) {
	if p.isDefault {
		return program.DefaultTarget(), nil
	}
	if p.place.Deleted {
		return analysis.Target{}, errDeleted
	}
	target, err := program.TargetAt(p.place.Anchor)
	if err != nil && p.query.Criterion.IsOutput() && p.query.Within == "" {
		// The output needs no target, and outside every procedure it has the program's scope.
		return program.DefaultTarget(), nil
	}
	return target, err
}

func (p *pick) answer(ctx context.Context, program *analysed, target analysis.Target) (*view, error) {
	query := p.query
	query.Target = target
	return newView(ctx, program, query)
}

// followRenaming keeps the pick's procedure if none around the target has its name any more.
func (p *pick) followRenaming(enclosing []analysis.Enclosure) {
	if p.query.Within == "" || depthOf(p.query.Within, enclosing) >= 0 {
		return
	}
	if p.query.Scope, p.query.Within = analysis.ProcedureScope, ""; len(enclosing) > 0 {
		p.query.Within = enclosing[min(p.depth, len(enclosing)-1)].Name
	}
}

func depthOf(name string, enclosing []analysis.Enclosure) int {
	return slices.IndexFunc(enclosing, func(e analysis.Enclosure) bool { return e.Name == name })
}

// answerAgain answers a pick on a new text. It is nil if the target is not to be
// found there; the pick stays, since the text may be half typed.
func (s *server) answerAgain(ctx context.Context, program *analysed, p pick) *view {
	var err error
	defer s.recoverPanic("the slice", &err)
	target, err := p.target(program)
	if err != nil || !p.isDefault && !stillNames(program, target, p.place.Anchor) {
		return nil
	}
	p.followRenaming(program.Enclosing(target))
	fresh, err := p.answer(ctx, program, target)
	if err != nil {
		s.log.Debug("the pick has no answer on this text", zap.Error(err))
		return nil
	}
	return fresh
}

// stillNames tells the target that was picked from a form that merely surrounds
// its anchor. A name stays the target when it is extended at its front.
func stillNames(program *analysed, target analysis.Target, anchor int) bool {
	return target.Anchor() == anchor || !strings.ContainsAny(program.source(target.Span), "()[] \t\r\n")
}

// show makes a pick and its answer on the current text the document's own.
func (s *server) show(doc *document, p *pick, answer *view) {
	doc.pick, doc.view = p, answer
	s.completeAdvice(doc, answer)
	if depth := depthOf(p.query.Within, answer.enclosing); depth >= 0 {
		p.depth = depth
	}
	if target := answer.target; !p.isDefault {
		anchor := target.Anchor()
		p.place = mark.Mark{Start: min(target.Start, anchor), Anchor: anchor, End: max(target.End, anchor+1)}
	}
}

// followEdit moves the picks over an edit that is about to be made to text.
func (doc *document) followEdit(text string, edit mark.Edit) {
	for p := range doc.pending {
		if p != doc.pick {
			p.follow(text, edit)
		}
	}
	if doc.pick != nil {
		if doc.pick.follow(text, edit); doc.pick.place.Deleted {
			doc.pick = nil
		}
	}
}

func (p *pick) follow(text string, edit mark.Edit) {
	if !p.isDefault {
		p.place.Follow(text, edit)
	}
}

// awaitTarget finds a new pick's target in the analysis of the current text.
func (s *server) awaitTarget(ctx context.Context, doc *document, p *pick) (*analysed, analysis.Target, error) {
	var onThatText pick
	program, err := s.awaitProgram(ctx, doc, func() bool {
		onThatText = *p
		return true
	})
	if err != nil {
		return nil, analysis.Target{}, err
	}
	target, err := onThatText.target(program)
	return program, target, err
}

// choose answers a new pick and makes it the active one, unless a later pick or
// a clear has overtaken it. If it fails, the active slice stays as it was.
func (s *server) choose(ctx context.Context, doc *document, p *pick) (*view, error) {
	for {
		program, target, err := s.awaitTarget(ctx, doc, p)
		if err != nil {
			return nil, err
		}
		answer, err := p.answer(ctx, program, target)
		if err != nil {
			return nil, err
		}
		var current bool
		s.update(func() {
			current = !doc.closed && doc.run.result == program
			if current && p.serial > doc.lastChoice {
				doc.lastChoice = p.serial
				s.show(doc, p, answer)
			}
		})
		if current {
			return answer, nil
		}
	}
}
