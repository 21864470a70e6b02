package server

import (
	"context"
	"strings"
	"testing"

	"schemeslice/analysis"
)

// A gate holds up the analysis of any text that says "slow" until it is opened.
type gate struct {
	entered, cancelled chan struct{}
	opened             chan struct{}
}

func startGated(t *testing.T, client obj) (*editor, *gate) {
	t.Helper()
	g := &gate{entered: make(chan struct{}, 16), cancelled: make(chan struct{}, 16), opened: make(chan struct{})}
	return startInProcess(t, func(s *server) {
		s.analyze = func(ctx context.Context, source *analysis.Source, options analysis.Options) (*analysis.Program, error) {
			if strings.Contains(source.Text(), "slow") {
				g.entered <- struct{}{}
				select {
				case <-g.opened:
				case <-ctx.Done():
					g.cancelled <- struct{}{}
					return nil, ctx.Err()
				}
			}
			return analysis.Analyze(ctx, source, options)
		}
	}).initialize(client), g
}

const slowCounter = counter + "; slow\n"
