//go:build !linux

package heap

func wantHugePages(bool) {}
