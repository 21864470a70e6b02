package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"debug/buildinfo"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"
)

// A tree is the files of a package, by their paths with slashes.
type tree map[string][]byte

// stamp dates every file, so that the same sources give the same archive. Zip
// knows no year before 1980.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// writeArchives writes an archive for each server, and the Emacs package.
func writeArchives(dir string, binaries []string) error {
	version, err := readVersion(os.DirFS("."))
	if err != nil {
		return err
	}
	common, err := contents(version)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, emacsPackageName(version)), common[emacsPackageName(version)], 0o644); err != nil {
		return err
	}
	for _, binary := range binaries {
		if err := writeArchive(dir, version, binary, maps.Clone(common)); err != nil {
			return err
		}
	}
	return nil
}

func writeArchive(dir, version, binary string, files tree) error {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return err
	}
	settings := map[string]string{}
	for _, setting := range info.Settings {
		settings[setting.Key] = setting.Value
	}
	server, extension, write := "schemeslice", ".tar.gz", files.writeTarGz
	if settings["GOOS"] == "windows" {
		server, extension, write = "schemeslice.exe", ".zip", files.writeZip
	}
	if files[server], err = os.ReadFile(binary); err != nil {
		return err
	}
	components, err := linked(binary)
	if err != nil {
		return err
	}
	if files[noticesFile], err = notices(components); err != nil {
		return err
	}
	var archive bytes.Buffer
	name := fmt.Sprintf("schemeslice-%s-%s-%s", version, settings["GOOS"], settings["GOARCH"])
	if err := write(&archive, name); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name+extension), archive.Bytes(), 0o644)
}

func (t tree) names() []string { return slices.Sorted(maps.Keys(t)) }

func modeOf(name string) fs.FileMode {
	if name == "schemeslice" || name == "schemeslice.exe" {
		return 0o755
	}
	return 0o644
}

// writeTar puts the files in the folder top. Emacs reads only plain ustar.
func (t tree) writeTar(w io.Writer, top string) error {
	archive := tar.NewWriter(w)
	for _, name := range t.names() {
		err := archive.WriteHeader(&tar.Header{
			Name: path.Join(top, name), Size: int64(len(t[name])), Mode: int64(modeOf(name)),
			ModTime: stamp, Format: tar.FormatUSTAR,
		})
		if err != nil {
			return err
		}
		if _, err := archive.Write(t[name]); err != nil {
			return err
		}
	}
	return archive.Close()
}

func (t tree) writeTarGz(w io.Writer, top string) error {
	compressed := gzip.NewWriter(w)
	if err := t.writeTar(compressed, top); err != nil {
		return err
	}
	return compressed.Close()
}

func (t tree) writeZip(w io.Writer, top string) error {
	archive := zip.NewWriter(w)
	for _, name := range t.names() {
		header := &zip.FileHeader{Name: path.Join(top, name), Method: zip.Deflate, Modified: stamp}
		header.SetMode(modeOf(name))
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(t[name]); err != nil {
			return err
		}
	}
	return archive.Close()
}
