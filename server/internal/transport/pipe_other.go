//go:build !linux

package transport

import "io"

func widen(io.Writer) {}
