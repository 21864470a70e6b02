package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

const emacsSources = "editors/emacs/*.el"

func emacsPackageName(version string) string { return "schemeslice-" + version + ".tar" }

var emacsHeaders = regexp.MustCompile(`(?s)^;;; schemeslice\.el --- (.*?) +-\*-.*?\n;; Package-Requires: ([^\n]*)`)

// emacsPackage is the file that package-install-file takes.
func emacsPackage(repository fs.FS, version string) ([]byte, error) {
	sources, err := gather(repository, emacsSources)
	if err != nil {
		return nil, err
	}
	files := tree{}
	for name, text := range sources {
		files[path.Base(name)] = text
	}
	headers := emacsHeaders.FindSubmatch(files["schemeslice.el"])
	if headers == nil {
		return nil, errors.New("schemeslice.el lacks its summary or its Package-Requires header")
	}
	files["schemeslice-pkg.el"] = fmt.Appendf(nil,
		";; -*- no-byte-compile: t; lexical-binding: t -*-\n(define-package \"schemeslice\" %q %q '%s)\n", version, headers[1], headers[2])
	var archive bytes.Buffer
	err = files.writeTar(&archive, strings.TrimSuffix(emacsPackageName(version), ".tar"))
	return archive.Bytes(), err
}
