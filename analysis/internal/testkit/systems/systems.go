// Package systems runs a whole program in a real Scheme system, as its user
// would, and gives what it prints. It serves only tests.
//
// Package oracle can watch any expression, but only in Guile and Chez, and only
// in a program that it can rewrite. This one takes any text that a system does.
package systems

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

// A System is the name of a Scheme system.
type System string

// The systems. Each is a Debian package.
const (
	Guile   System = "guile"
	Chez    System = "chez"
	Racket  System = "racket"
	Chicken System = "chicken"
	Gambit  System = "gambit"
	MIT     System = "mit"
)

// All lists the systems.
var All = []System{Guile, Chez, Racket, Chicken, Gambit, MIT}

// timeout is many times what Racket takes to start on a busy machine.
const timeout = 2 * time.Minute

// OfCase gives the system that a case's name starts with, as in "chez-case".
func OfCase(name string) (System, bool) {
	for _, system := range All {
		if strings.HasPrefix(name, string(system)+"-") {
			return system, true
		}
	}
	return "", false
}

var racketModule = regexp.MustCompile(`(?m)^(#lang |#reader|\(module )`)

func (s System) command(file, text string) []string {
	switch s {
	case Guile:
		return []string{"guile", "--no-auto-compile", "-L", ".", "-s", file}
	case Chez:
		return []string{"chezscheme", "--script", file}
	case Racket:
		if racketModule.MatchString(text) {
			return []string{"racket", file}
		}
		return []string{"racket", "-f", file}
	case Chicken:
		return []string{"csi", "-s", file}
	case Gambit:
		return []string{"gsi", "-:d-", file}
	default:
		// After an error MIT reads its input, and at the end of that exits with 14.
		return []string{"mit-scheme", "--quiet", "--no-init-file", "--load", file, "--eval", "(begin (flush-output) (%exit 0))"}
	}
}

// Run writes a program into a folder, which may hold files that it loads, and
// runs it there with no input. The error of one that fails has what it printed.
func (s System) Run(ctx context.Context, folder, text string) (output string, err error) {
	const file = "program.scm"
	if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	words := s.command(file, text)
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	var printed, complaints bytes.Buffer
	command.Dir, command.Stdout, command.Stderr = folder, &printed, &complaints
	if err := command.Run(); err != nil {
		return printed.String(), fmt.Errorf("%s: %w\n%.1000s%.1000s", s, err, &printed, &complaints)
	}
	return printed.String(), nil
}
