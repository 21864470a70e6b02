package oracle

import (
	"bufio"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"schemeslice/analysis/internal/criterion"
)

//go:embed scheme
var schemeFiles embed.FS

// runTimeout catches what fuel cannot: a loop inside a primitive or a macro.
// It is several times what programFuel takes on a busy machine.
const runTimeout = 40 * time.Second

// guileHeap is large enough that few runs collect garbage, and one marking
// thread leaves the other cores to other tests.
var guileHeap = []string{"GC_INITIAL_HEAP_SIZE=128M", "GC_MARKERS=1"}

// A System is the command that starts a Scheme system serving requests.
type System []string

// The systems.
var (
	Guile = System{"guile", "--no-auto-compile", "start-guile.scm"}
	Chez  = System{"chezscheme", "--script", "start-chez.scm"}
)

// A Scheme is one process that runs many programs, each in a fresh environment
// and with a scratch folder to work in. It is not safe for concurrent use.
type Scheme struct {
	system System
	folder string
	// The rest is nil until a run needs the process.
	kill     context.CancelFunc
	command  *exec.Cmd
	requests io.Writer
	answers  *bufio.Reader
}

// New prepares a system to run in an empty folder. Close it after use.
func New(system System, folder string) (*Scheme, error) {
	files, err := fs.Sub(schemeFiles, "scheme")
	if err != nil {
		return nil, err
	}
	return &Scheme{system: system, folder: folder}, os.CopyFS(folder, files)
}

// Close ends the process.
func (s *Scheme) Close() {
	if s.command != nil {
		s.kill()
		_ = s.command.Wait() // it reports the kill
		s.command = nil
	}
}

func (s *Scheme) start() error {
	ctx, kill := context.WithCancel(context.Background())
	command := exec.CommandContext(ctx, s.system[0], s.system[1:]...)
	command.Dir = s.folder
	command.Env = append(os.Environ(), guileHeap...)
	requests, inputErr := command.StdinPipe()
	answers, outputErr := command.StdoutPipe()
	if err := errors.Join(inputErr, outputErr, command.Start()); err != nil {
		kill()
		return fmt.Errorf("start %s: %w", s.system[0], err)
	}
	s.kill, s.command, s.requests, s.answers = kill, command, requests, bufio.NewReader(answers)
	return nil
}

// A request and its outcome are described in scheme/serve.scm.
type request struct {
	mode, text, probe string
	criterion         *criterion.Criterion
	fuel              int
}

type outcome struct {
	failure     string
	fuel, taken int
	values      []string
}

func (s *Scheme) run(r request) (outcome, error) {
	if s.command == nil {
		if err := s.start(); err != nil {
			return outcome{}, err
		}
	}
	timer := time.AfterFunc(runTimeout, s.kill)
	result, err := s.exchange(r)
	if !timer.Stop() {
		s.Close()
		return outcome{failure: "it does not end in time"}, nil
	}
	if err != nil {
		s.Close()
		return outcome{}, fmt.Errorf("%s stopped answering: %w", s.system[0], err)
	}
	return result, nil
}

func (s *Scheme) exchange(r request) (outcome, error) {
	_, err := fmt.Fprintf(s.requests, "(%s %s %s %s %d)\n", r.mode, quote(r.text), quote(r.probe), automaton(r.criterion), r.fuel)
	line := func() (text string) {
		if err == nil {
			text, err = s.answers.ReadString('\n')
		}
		return strings.TrimSpace(text)
	}
	number := func() (n int) {
		if text := line(); err == nil {
			n, err = strconv.Atoi(text)
		}
		return n
	}
	result := outcome{failure: line(), fuel: number(), taken: number()}
	for range number() {
		result.values = append(result.values, line())
	}
	return result, err
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func quote(text string) string { return `"` + escaper.Replace(text) + `"` }

var stepNames = map[criterion.StepKind]string{
	criterion.Car: "car", criterion.Cdr: "cdr", criterion.Any: "any",
	criterion.Field: "field", criterion.Slot: "slot", criterion.EverySlot: "slots", criterion.Key: "key",
}

// automaton writes a criterion as scheme/snapshot.scm reads it.
func automaton(c *criterion.Criterion) string {
	if c == nil || c.Output {
		return "#f"
	}
	var out strings.Builder
	for _, steps := range c.States {
		out.WriteString("(")
		for _, step := range steps {
			key := strconv.Itoa(step.Index)
			if step.Kind == criterion.Field || step.Kind == criterion.Key {
				key = "|" + step.Accessor + "|"
			}
			fmt.Fprintf(&out, "(%s %s %d)", stepNames[step.Kind], key, step.To)
		}
		out.WriteString(")")
	}
	return "#(" + out.String() + ")"
}
