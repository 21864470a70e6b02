//go:build !linux

package heap

func findPieces(int) {}

func wantHugePages(bool) {}
