package publish

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"congener/internal/testkit"
)

// The users and the group of these tests need not exist.
const runner, colleague, team = 61001, 61002, 61003

// ownedByRunner returns a published folder that belongs to runner, with all in it and beside it.
func ownedByRunner(t *testing.T) *Folder {
	t.Helper()
	f := published(t)
	home := filepath.Dir(f.path)
	if os.Geteuid() != 0 || os.Chown(home, runner, runner) != nil {
		t.Skip("only root can make files of other users")
	}
	testkit.Check(t, os.Chmod(filepath.Dir(home), 0o755))
	give(t, home, runner, runner, 0o755)
	asUser(t, runner, func() {
		if _, err := os.Stat(home); err != nil {
			t.Skip("other users cannot reach the temporary folder: ", err)
		}
	})
	return f
}

// give hands a file, or a folder with all in it, to a user and a group. Folders get the mode, and files can be read by all.
func give(t *testing.T, top string, user, group int, mode fs.FileMode) {
	t.Helper()
	testkit.Check(t, filepath.Walk(top, func(name string, info fs.FileInfo, err error) error {
		if err != nil {
			return err
		}
		if !info.IsDir() {
			return errors.Join(os.Chown(name, user, group), os.Chmod(name, 0o644))
		}
		return errors.Join(os.Chown(name, user, group), os.Chmod(name, mode))
	}))
}

// asUser acts as a user who is in team. It changes the whole process, so no test of this package may be parallel.
func asUser(t *testing.T, user int, act func()) {
	t.Helper()
	groups, group := testkit.Must(syscall.Getgroups()), os.Getgid()
	defer func() {
		testkit.Check(t, errors.Join(syscall.Setresuid(0, 0, 0), syscall.Setresgid(group, group, group), syscall.Setgroups(groups)))
	}()
	testkit.Check(t, errors.Join(syscall.Setgroups([]int{team}), syscall.Setresgid(user, user, group), syscall.Setresuid(user, user, 0)))
	act()
}

func expectAccess(t *testing.T, name string, user, group int, mode fs.FileMode) {
	t.Helper()
	info := testkit.Must(os.Stat(name))
	if ownerOf(info) != (owner{user: user, group: group}) || info.Mode()&keptMode != mode {
		t.Errorf("%s has %+v and %v, want %d, %d and %v", filepath.Base(name), ownerOf(info), info.Mode(), user, group, mode)
	}
}

func TestAnotherUsersFolderAndFileStay(t *testing.T) {
	for folder, mode := range map[string]fs.FileMode{"plots": 0o755, "private": 0o700, "csv/open": 0o777, "csv/sticky": 0o777 | fs.ModeSticky} {
		t.Run(folder, func(t *testing.T) {
			f, added := ownedByRunner(t), files{folder + "/a": "hers", "hers": "hers"}
			put(t, f.path, added)
			give(t, filepath.Join(f.path, folder), colleague, colleague, mode)
			give(t, filepath.Join(f.path, "hers"), colleague, colleague, 0)
			asUser(t, runner, func() { testkit.Check(t, errors.Join(replace(t, f, first, nil), replace(t, f, second, nil))) })
			expect(t, f.path, second, theirs, added)
			expect(t, f.work, idle)
			expectAccess(t, filepath.Join(f.path, folder), colleague, colleague, mode)
		})
	}
}

func TestResultsThatCannotBeDeletedAreNotReplaced(t *testing.T) {
	f := ownedByRunner(t)
	give(t, filepath.Join(f.path, "csv"), colleague, colleague, 0o755)
	asUser(t, runner, func() {
		if err := replace(t, f, second, nil); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("got %v", err)
		}
	})
	expect(t, f.path, first, theirs)
	expect(t, f.work, idle)
}

// strand leaves another user's subfolder in the hidden folder, as earlier versions did.
func strand(t *testing.T, f *Folder) {
	t.Helper()
	put(t, f.Beside(swapName), files{"plots/a": "hers"})
	give(t, f.Beside(swapName), runner, runner, 0o700)
	give(t, f.Beside("swap/plots"), colleague, colleague, 0o755)
	asUser(t, runner, func() { testkit.Check(t, os.Mkdir(filepath.Join(f.path, "plots"), 0o755)) })
}

func TestAStrandedFolderReturns(t *testing.T) {
	for _, c := range []struct {
		user     int
		exchange func(a, b string) error
	}{{0, exchange}, {runner, exchange}, {runner, func(_, _ string) error { return errors.ErrUnsupported }}} {
		f := ownedByRunner(t)
		f.exchange = c.exchange
		strand(t, f)
		give(t, filepath.Join(f.path, "notes"), colleague, colleague, 0)
		asUser(t, c.user, func() { testkit.Check(t, errors.Join(f.Unlock(), f.Lock())) })
		expect(t, f.path, first, theirs, files{"plots/a": "hers"})
		expect(t, f.work, idle)
		expectAccess(t, f.path, runner, runner, 0o755)
		expectAccess(t, filepath.Join(f.path, "plots"), colleague, colleague, 0o755)
	}
}

func TestAStrandedFolderThatCannotReturnIsSetAside(t *testing.T) {
	f := ownedByRunner(t)
	strand(t, f)
	asUser(t, runner, func() {
		put(t, f.path, files{"plots/a": "another"})
		testkit.Check(t, errors.Join(f.Unlock(), f.Lock(), replace(t, f, second, nil)))
	})
	expect(t, f.path, second, theirs, files{"plots/a": "another"})
	expect(t, f.work, idle, files{"leftover-1/plots/a": "hers"})
	if len(f.Leftovers()) != 1 {
		t.Errorf("the leftovers are %v", f.Leftovers())
	}
}

func TestTheFolderKeepsItsGroupAndMode(t *testing.T) {
	const shared = 0o770 | fs.ModeSetgid
	// Root keeps the owner too, and a member of the group becomes the owner.
	for user, wantOwner := range map[int]int{0: colleague, colleague: colleague, runner: runner} {
		f := ownedByRunner(t)
		give(t, filepath.Dir(f.path), colleague, team, 0o770)
		give(t, f.path, colleague, team, shared)
		testkit.Check(t, os.RemoveAll(filepath.Join(f.path, "old", "deep")))
		asUser(t, user, func() { testkit.Check(t, replace(t, f, second, nil)) })
		expectAccess(t, f.path, wantOwner, team, shared)
		expectAccess(t, filepath.Join(f.path, "csv"), wantOwner, team, shared)
		expectAccess(t, filepath.Join(f.path, "csv", "a"), user, team, 0o600)
		expect(t, f.work, idle)
	}
}

func TestANewSetgidBitReachesEveryNewFile(t *testing.T) {
	f := ownedByRunner(t)
	testkit.Check(t, errors.Join(os.Chown(f.path, runner, team), os.Chmod(f.path, 0o750|fs.ModeSetgid)))
	asUser(t, runner, func() {
		testkit.Check(t, f.Replace([]string{"csv/a", "list"}, func(dir string) error {
			if Reuse(filepath.Join(f.path, "csv", "a"), filepath.Join(dir, "csv", "a")) {
				t.Error("a file with the old group is used again")
			}
			put(t, dir, files{"csv/a": "2", "list": "csv/a list"})
			return nil
		}))
	})
	expectAccess(t, f.path, runner, team, 0o750|fs.ModeSetgid)
	expectAccess(t, filepath.Join(f.path, "csv", "a"), runner, team, 0o600)
}

func TestAGroupThatTheUserIsNotInStays(t *testing.T) {
	f := ownedByRunner(t)
	give(t, f.path, runner, colleague, 0o750|fs.ModeSetgid)
	asUser(t, runner, func() { testkit.Check(t, replace(t, f, second, nil)) })
	expect(t, f.path, second, theirs)
	expectAccess(t, f.path, runner, colleague, 0o750|fs.ModeSetgid)
}

func TestTheFolderKeepsItsAccessList(t *testing.T) {
	// After the version, the entries are a tag, rights and an id: for the owner, user 7, the group, the mask and others.
	const none = "\xff\xff\xff\xff"
	const list = "\x02\x00\x00\x00" + "\x01\x00\x07\x00" + none + "\x02\x00\x05\x00\x07\x00\x00\x00" +
		"\x04\x00\x00\x00" + none + "\x10\x00\x05\x00" + none + "\x20\x00\x00\x00" + none
	const attribute = "system.posix_acl_access"
	f := published(t)
	if err := unix.Setxattr(f.path, attribute, []byte(list), 0); err != nil {
		t.Skip("no access lists here: ", err)
	}
	testkit.Check(t, replace(t, f, second, nil))
	got := make([]byte, len(list))
	if _, err := unix.Getxattr(f.path, attribute, got); err != nil || string(got) != list {
		t.Errorf("got %q, %v", got, err)
	}
}
