package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestLinksAreKeptUnlinkedOrRefused(t *testing.T) {
	repository := fstest.MapFS{"server/server.go": {}}
	for _, c := range []struct{ page, want, fault string }{
		{page: "[a](../README.md#whats-new-in-x) [b](https://example.org) `v[i](x)`"},
		{page: "```\n[not](a-link)\n```"},
		{page: "see [`server`](../server).", want: "see `server`."},
		{page: "[a](gone.md)", want: "a", fault: "docs/a.md: the link to gone.md leads nowhere"},
		{page: "![a](images/gone.png)", want: "a", fault: "images/gone.png"},
		{page: "[a](../README.md#gone)", want: "a", fault: "README.md#gone"},
	} {
		files := tree{"README.md": []byte("## What's new in `x`\n"), "docs/a.md": []byte(c.page)}
		err := relink(files, repository)
		if c.want == "" {
			c.want = c.page
		}
		if got := string(files["docs/a.md"]); got != c.want || (err == nil) != (c.fault == "") {
			t.Errorf("%q became %q, with the error %v", c.page, got, err)
		}
		wantIn(t, fmt.Sprint(err), c.fault)
	}
}

func TestAManifestWithAnotherVersionIsNamed(t *testing.T) {
	_, err := readVersion(fstest.MapFS{
		".version":                         {Data: []byte("1.2.3\n")},
		"editors/emacs/schemeslice.el":     {Data: []byte(";; Version: 1.2.3\n")},
		"editors/vscode/package.json":      {Data: []byte(`{"version": "1.2.0"}`)},
		"editors/vscode/package-lock.json": {Data: []byte(`{"version": "1.2.3"}`)},
	})
	if want := "editors/vscode/package.json must give the version 1.2.3, as .version does"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestNoticesQuoteTheBundledPackagesAlone(t *testing.T) {
	root := t.TempDir()
	files := fstest.MapFS{"meta.json": {Data: []byte(`{"outputs": {"dist/x.js": {"inputs": {
		"src/x.ts": {}, "node_modules/a/lib/1.js": {}, "node_modules/a/2.js": {}, "node_modules/a/node_modules/@s/b/3.js": {}}}}}`)}}
	for dir, name := range map[string]string{"a": "a", "a/node_modules/@s/b": "@s/b", "unused": "unused"} {
		files["node_modules/"+dir+"/package.json"] = &fstest.MapFile{Data: fmt.Appendf(nil, `{"name": %q, "version": "1.0.0"}`, name)}
		files["node_modules/"+dir+"/License.txt"] = &fstest.MapFile{Data: []byte("terms of " + name)}
	}
	must(0, os.CopyFS(root, files))
	packages := must(bundled(filepath.Join(root, "meta.json"), root))
	text := string(must(notices(packages)))
	wantIn(t, text, "a 1.0.0: License.txt\n\nterms of a", "terms of @s/b")
	if len(packages) != 2 || strings.Contains(text, "unused") {
		t.Errorf("the packages are %v", packages)
	}

	must(0, os.Remove(filepath.Join(root, "node_modules/a/License.txt")))
	_, err := notices(packages)
	wantIn(t, fmt.Sprint(err), "a 1.0.0 has no licence file")
}
