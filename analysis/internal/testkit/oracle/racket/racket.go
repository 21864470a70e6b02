// Package racket runs the bodies of Racket modules, with holes or without, and
// gives what they print and what their watched expressions take. It serves only tests.
//
// Racket itself expands each module, and holes.rkt then makes the core forms absorb
// holes, so a fault in our own account of for, match or struct cannot hide.
package racket

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

//go:embed holes.rkt
var driver []byte

// Hole is the text of a hole. It can stand in code and in quoted data.
const Hole = " #s(hole) "

// Watch gives the texts to put before and after an expression, to record under a
// name the part of its values that is "all", "car" or "cdr".
func Watch(name, part string) (before, after string) {
	return fmt.Sprintf("(%%watch %q '%s (lambda () ", name, part), "))"
}

// A Run is the forms of a module in the language racket.
type Run struct {
	Text  string `json:"text"`
	Holes bool   `json:"holes"`
}

// An Outcome is what a Run did. Failure is "" if it ended without an error.
type Outcome struct {
	Output  string              `json:"output"`
	Watched map[string][]string `json:"watched"`
	Failure string              `json:"failure"`
}

// runsPerProcess spreads the seconds that Racket takes to start, and bounds its
// memory: it keeps some 2 MB of each run.
const runsPerProcess = 150

// RunAll gives the outcome of each run. It writes into the folder.
func RunAll(ctx context.Context, folder string, runs []Run) (outcomes []Outcome, err error) {
	path := filepath.Join(folder, "holes.rkt")
	if err := os.WriteFile(path, driver, 0o600); err != nil {
		return nil, err
	}
	for batch := range slices.Chunk(runs, runsPerProcess) {
		more, err := runBatch(ctx, path, batch)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, more...)
	}
	return outcomes, nil
}

func runBatch(ctx context.Context, path string, runs []Run) (outcomes []Outcome, err error) {
	request, err := json.Marshal(runs)
	if err != nil {
		return nil, err
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, "racket", path)
	command.Stdin, command.Stderr = bytes.NewReader(request), &complaints
	reply, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("racket: %w\n%s", err, &complaints)
	}
	return outcomes, json.Unmarshal(reply, &outcomes)
}
