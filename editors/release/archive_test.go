package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

const repositoryDir = "../.."

// A machine has a home folder, and nothing on its PATH.
type machine struct{ home, path string }

func (m machine) run(t *testing.T, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Env = m.home, []string{"HOME=" + m.home, "PATH=" + m.path, "LANG=C.UTF-8"}
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return string(output)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.2000s", part, text)
		}
	}
}

func TestAnUnpackedArchiveServesWithoutGo(t *testing.T) {
	version := must(readVersion(os.DirFS(repositoryDir)))
	platform := runtime.GOOS + "-" + runtime.GOARCH
	name := "schemeslice-" + version + "-" + platform
	dist, m := t.TempDir(), machine{home: t.TempDir(), path: t.TempDir()}
	for _, command := range [][]string{
		{"make", "-C", repositoryDir, "archives", "PLATFORMS=" + platform, "DIST=" + dist, "SERVERS=" + t.TempDir()},
		{"tar", "-C", m.home, "-xzf", filepath.Join(dist, name+".tar.gz")},
	} {
		if output, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command[0], err, output)
		}
	}
	top := filepath.Join(m.home, name)
	server, sample := filepath.Join(top, "schemeslice"), filepath.Join(top, "sample.scm")
	read := func(path ...string) string { return string(must(os.ReadFile(filepath.Join(path...)))) }
	var slice struct{ Kept, Expressions int }

	t.Run("command line", func(t *testing.T) {
		wantIn(t, m.run(t, server, "--version"), "schemeslice "+version+"\n")
		answer := filepath.Join(t.TempDir(), "slice.json")
		must(0, os.WriteFile(answer, []byte(m.run(t, server, "slice", "-c", "car", "--format", "json", sample)), 0o600))
		if err := readJSON(answer, &slice); err != nil || slice.Kept == 0 || slice.Kept >= slice.Expressions {
			t.Fatalf("the sample's slice is %+v: %v", slice, err)
		}
	})
	t.Run("first command", func(t *testing.T) {
		command := regexp.MustCompile(`(?m)^\./schemeslice (.*)`).FindStringSubmatch(read(top, "INSTALL.md"))[1]
		wantIn(t, machine{top, m.path}.run(t, server, strings.Fields(command)...), "⟦", "□")
	})
	t.Run("Neovim", func(t *testing.T) {
		nvim := strings.TrimSpace(string(must(exec.CommandContext(t.Context(), "../nvim/test/tool.sh", "nvim").Output())))
		wantIn(t, m.run(t, nvim, "--clean", "--headless", "--cmd", "set runtimepath^="+top+"/editors/nvim", sample,
			"-c", "SchemeSlice! car",
			"-c", `lua local status = require("schemeslice").status; vim.wait(30000, function() return status():find("kept") end); print(status())`,
			"-c", "quitall!"), fmt.Sprintf("kept %d of %d", slice.Kept, slice.Expressions))
	})
	emacs := func(t *testing.T, m machine, args ...string) string {
		return m.run(t, must(exec.LookPath("emacs")), append([]string{"-Q", "--batch"}, args...)...)
	}
	const sliceInEmacs = `(progn (schemeslice-slice "car" t) (princ (schemeslice-status)))`
	status := fmt.Sprintf("car in program %d/%d", slice.Kept, slice.Expressions)
	t.Run("Emacs in place", func(t *testing.T) {
		wantIn(t, emacs(t, m, "-L", top+"/editors/emacs", "-l", "schemeslice", sample, "--eval", sliceInEmacs), status)
	})
	t.Run("Emacs from the package file", func(t *testing.T) {
		emacs(t, m, "--eval", fmt.Sprintf("(package-install-file %q)", filepath.Join(top, emacsPackageName(version))))
		wantIn(t, emacs(t, machine{m.home, top}, "-f", "package-initialize", sample, "--eval", sliceInEmacs), status)
	})
	t.Run("completions and manual page", func(t *testing.T) {
		for _, file := range completionFiles {
			wantIn(t, read(top, "completions", file), "__complete")
		}
		wantIn(t, read(top, "man/man1/schemeslice.1"), ".TH", version, "criterion")
	})
	t.Run("notices", func(t *testing.T) {
		text := read(top, noticesFile)
		wantIn(t, text, "Go "+runtime.Version()+": LICENSE", "Apache License")
		for _, module := range must(buildinfo.ReadFile(server)).Deps {
			wantIn(t, text, module.Path+" "+module.Version+": ")
		}
		if strings.Contains(text, "goleak") {
			t.Error("a module that only the tests use is listed")
		}
	})
	t.Run("links", func(t *testing.T) {
		// With an empty repository, a link to what is not shipped is an error.
		if err := relink(must(gather(os.DirFS(top), "*")), fstest.MapFS{}); err != nil {
			t.Error(err)
		}
	})
	t.Run("checksums", func(t *testing.T) {
		for _, file := range []string{name + ".tar.gz", emacsPackageName(version)} {
			wantIn(t, read(dist, "SHA256SUMS"), fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(read(dist, file))), file))
		}
	})
}

func TestAZipHoldsTheFilesUnderOneFolder(t *testing.T) {
	var archive bytes.Buffer
	must(0, tree{"schemeslice.exe": []byte("server"), "docs/a.md": []byte("page")}.writeZip(&archive, "top"))
	files := must(zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len())))
	wantIn(t, string(must(fs.ReadFile(files, "top/docs/a.md"))), "page")
	if mode := must(fs.Stat(files, "top/schemeslice.exe")).Mode(); mode != 0o755 {
		t.Errorf("the server's mode is %v", mode)
	}
}
