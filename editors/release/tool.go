package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"
)

// goTool runs the go command and returns what it prints.
func goTool(args ...string) ([]byte, error) {
	var messages bytes.Buffer
	command := exec.Command("go", args...)
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w\n%s", strings.Join(args, " "), err, &messages)
	}
	return output, nil
}
