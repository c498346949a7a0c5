//go:build !unix

package publish

import "io/fs"

func ownerOf(fs.FileInfo) owner { return owner{} }

// isWritable is always true, since on this system only the attempt tells.
func isWritable(string) bool { return true }
