//go:build !linux

package publish

// copyAccessLists does nothing on this system, where a new folder has the lists that it inherits.
func copyAccessLists(_, _ string) {}
