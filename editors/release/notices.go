package main

import (
	"bytes"
	"debug/buildinfo"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const noticesFile = "THIRD-PARTY-NOTICES.txt"

// A component is other people's code that is linked or bundled.
type component struct{ name, version, dir string }

func writeNotices(output, binary, metafile, root string) error {
	components, err := linked(binary)
	if err != nil {
		return err
	}
	if metafile != "" {
		packages, err := bundled(metafile, root)
		if err != nil {
			return err
		}
		components = append(components, packages...)
	}
	text, err := notices(components)
	if err != nil {
		return err
	}
	return os.WriteFile(output, text, 0o644)
}

// linked reads the modules from the binary, since go.mod also lists those of
// the tests and of other platforms.
func linked(binary string) ([]component, error) {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return nil, err
	}
	goroot, err := goTool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	components := []component{{"Go", info.GoVersion, strings.TrimSpace(string(goroot))}}
	args := []string{"mod", "download", "-json"}
	for _, module := range info.Deps {
		if module.Replace != nil {
			module = module.Replace
		}
		args = append(args, module.Path+"@"+module.Version)
	}
	listing, err := goTool(args...)
	if err != nil {
		return nil, err
	}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var module struct{ Path, Version, Dir string }
		if err := decoder.Decode(&module); err != nil {
			return nil, err
		}
		components = append(components, component{module.Path, module.Version, module.Dir})
	}
	return components, nil
}

// packageFolder finds the innermost package, since one may hold another.
var packageFolder = regexp.MustCompile(`^(.*/)?node_modules/(@[^/]+/)?[^/]+`)

// bundled lists the npm packages from which esbuild took code.
func bundled(metafile, root string) ([]component, error) {
	var meta struct {
		Outputs map[string]struct{ Inputs map[string]struct{} }
	}
	if err := readJSON(metafile, &meta); err != nil {
		return nil, err
	}
	found := map[string]component{}
	for _, output := range meta.Outputs {
		for input := range output.Inputs {
			folder := packageFolder.FindString(input)
			if folder == "" {
				continue
			}
			dir := filepath.Join(root, folder)
			var manifest struct{ Name, Version string }
			if err := readJSON(filepath.Join(dir, "package.json"), &manifest); err != nil {
				return nil, err
			}
			found[manifest.Name+" "+manifest.Version] = component{manifest.Name, manifest.Version, dir}
		}
	}
	var components []component
	for _, key := range slices.Sorted(maps.Keys(found)) {
		components = append(components, found[key])
	}
	return components, nil
}

func readJSON(name string, value any) error {
	text, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, value); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

var legalFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents|thirdpartynotices)(-\w+)?(\.(txt|md))?$`)

// notices quotes each component's own terms. One that states none is an error,
// since it may not be ours to hand on.
func notices(components []component) ([]byte, error) {
	text := bytes.NewBufferString("This package holds code from the following projects, under the terms quoted below.\n\n")
	for _, c := range components {
		fmt.Fprintf(text, "  %s %s\n", c.name, c.version)
	}
	for _, c := range components {
		entries, err := os.ReadDir(c.dir)
		if err != nil {
			return nil, err
		}
		entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.IsDir() || !legalFile.MatchString(e.Name()) })
		if len(entries) == 0 {
			return nil, fmt.Errorf("%s %s has no licence file in %s", c.name, c.version, c.dir)
		}
		for _, entry := range entries {
			terms, err := os.ReadFile(filepath.Join(c.dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(text, "\n%s\n%s %s: %s\n\n%s\n", strings.Repeat("=", 78), c.name, c.version, entry.Name(), bytes.TrimSpace(terms))
		}
	}
	return text.Bytes(), nil
}
