package server

import (
	"context"
	"time"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

// Finding what holds a slice takes up to a thousand times as long as the pick. So
// in all but small programs a pick has quick advice, and the full advice follows.

// smallProgram is the length of text up to which full advice takes some 10 ms at most.
const smallProgram = 32 << 10

// advicePause spares the work for picks that a moving cursor soon replaces.
const advicePause = 500 * time.Millisecond

func firstAdvice(ctx context.Context, program *analysed, slice *analysis.Slice) (*analysis.Advice, error) {
	if program.size() <= smallProgram {
		return slice.Advice(ctx)
	}
	return slice.QuickAdvice(), nil
}

// completeAdvice replaces a view that has quick advice, if it is still showing after a pause.
func (s *server) completeAdvice(doc *document, v *view) {
	if v.advice == nil || v.program.size() <= smallProgram {
		return
	}
	s.spawn("finding what holds a slice", func() {
		var showing bool
		idle := func() (bool, error) {
			showing = doc.view == v
			return !showing || doc.isSettled(), nil
		}
		if !sleep(s.ctx, advicePause) || s.await(s.ctx, idle) != nil || !showing {
			return
		}
		advice, err := v.slice.Advice(s.ctx)
		s.update(func() {
			if err == nil && doc.view == v {
				doc.view = v.withAdvice(advice)
			}
		})
	})
}

func describeAdvice(advice *analysis.Advice) *protocol.Advice {
	if advice == nil {
		return nil
	}
	described := &protocol.Advice{
		Message: printable(advice.Message),
		Holders: each(advice.Holders, func(h analysis.Holder) protocol.Holder {
			return protocol.Holder{Reason: string(h.Reason), Expressions: h.Expressions}
		}),
	}
	if advice.Narrower != nil {
		described.Scope = protocol.ProcedureScope
	}
	return described
}
