package publish

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"

	"congener/internal/testkit"
)

func TestLockIsOpenForWritingAsNFSNeeds(t *testing.T) {
	name := filepath.Join(t.TempDir(), "lock")
	unlock := testkit.Must(lock(name, (*flock.Flock).TryLock))
	modes := map[int]int{}
	for _, entry := range testkit.Must(os.ReadDir("/proc/self/fd")) {
		if target, _ := os.Readlink("/proc/self/fd/" + entry.Name()); strings.HasSuffix(target, name) {
			modes[testkit.Must(unix.FcntlInt(uintptr(testkit.Must(strconv.Atoi(entry.Name()))), unix.F_GETFL, 0))&unix.O_ACCMODE]++
		}
	}
	if len(modes) != 1 || modes[unix.O_RDWR] != 1 {
		t.Errorf("the lock is open with the modes %v", modes)
	}
	testkit.Check(t, unlock())
}

func TestFileSystemWithoutLocksStillKeepsRunsApart(t *testing.T) {
	for _, refusal := range []error{unix.ENOSYS, unix.ENOLCK, unix.EOPNOTSUPP} {
		name, try := filepath.Join(t.TempDir(), "lock"), func(*flock.Flock) (bool, error) { return false, refusal }
		unlock := testkit.Must(lock(name, try))
		if _, err := lock(name, try); !errors.Is(err, ErrBusy) {
			t.Errorf("%v: the second run got %v", refusal, err)
		}
		testkit.Check(t, unlock())
		testkit.Check(t, testkit.Must(lock(name, try))())
	}
}

func TestLockOfAnotherUsersFileIsTakenReadOnly(t *testing.T) {
	name, tries := filepath.Join(t.TempDir(), "lock"), 0
	testkit.Check(t, os.WriteFile(name, nil, 0o600))
	unlock := testkit.Must(lock(name, func(file *flock.Flock) (bool, error) {
		tries++
		if tries == 1 {
			return false, unix.EACCES
		}
		return file.TryLock()
	}))
	if _, err := lock(name, (*flock.Flock).TryLock); !errors.Is(err, ErrBusy) {
		t.Errorf("the second run got %v", err)
	}
	testkit.Check(t, unlock())
	if _, err := lock(name, func(*flock.Flock) (bool, error) { return false, unix.EIO }); !errors.Is(err, unix.EIO) {
		t.Errorf("a broken disk gives %v", err)
	}
}
