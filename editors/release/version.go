package main

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
)

var npmVersion = regexp.MustCompile(`"version": "([^"]*)"`)

// manifests must each spell the version out, because their package managers
// read them as they stand. The first match counts.
var manifests = []struct {
	name    string
	version *regexp.Regexp
}{
	{"editors/emacs/schemeslice.el", regexp.MustCompile(`(?m)^;; Version: (\S+)`)},
	{"editors/vscode/package.json", npmVersion},
	{"editors/vscode/package-lock.json", npmVersion},
}

// readVersion reads .version, and names each manifest that disagrees with it.
func readVersion(repository fs.FS) (string, error) {
	text, err := fs.ReadFile(repository, ".version")
	if err != nil {
		return "", err
	}
	version := strings.TrimSpace(string(text))
	var faults []error
	for _, manifest := range manifests {
		text, err := fs.ReadFile(repository, manifest.name)
		if err != nil {
			return "", err
		}
		if match := manifest.version.FindSubmatch(text); match == nil || string(match[1]) != version {
			faults = append(faults, fmt.Errorf("%s must give the version %s, as .version does", manifest.name, version))
		}
	}
	return version, errors.Join(faults...)
}
