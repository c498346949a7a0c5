package publish

import (
	"errors"

	"golang.org/x/sys/unix"
)

// mostAttributeBytes is the limit of Linux on the value of an extended attribute; see xattr(7).
const mostAttributeBytes = 64 << 10

// copyAccessLists gives a folder the lists that setfacl has given to another: its own, and the one for new files in it.
// It reports no errors, since many file systems have no such lists.
func copyAccessLists(original, successor string) {
	value := make([]byte, mostAttributeBytes)
	for _, attribute := range []string{"system.posix_acl_access", "system.posix_acl_default"} {
		size, err := unix.Lgetxattr(original, attribute, value)
		if err == nil {
			_ = unix.Lsetxattr(successor, attribute, value[:size], 0)
		} else if errors.Is(err, unix.ENODATA) {
			_ = unix.Lremovexattr(successor, attribute) // it may have inherited one
		}
	}
}
