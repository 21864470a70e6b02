package source

import (
	"fmt"
	"io"
	"os"

	"schemeslice/analysis/internal/charset"
)

// Read is Decode for a stream, which need not end.
func Read(name string, in io.Reader, asked *charset.Encoding) (*File, error) {
	// One byte too many is enough for Decode to refuse it.
	saved, err := io.ReadAll(io.LimitReader(in, MaxSize+1))
	if err != nil {
		return nil, err
	}
	return Decode(name, saved, asked)
}

// Open is Decode for a path that a program chose. It refuses a pipe or a device, whose
// opening could block.
func Open(path string, asked *charset.Encoding) (*File, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > MaxSize:
		return nil, tooLarge(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(path, file, asked)
}
