package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"congener/internal/testkit"
)

type files = map[string]string

func put(t *testing.T, dir string, content files) {
	t.Helper()
	for name, text := range content {
		testkit.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
}

func expect(t *testing.T, dir string, parts ...files) {
	t.Helper()
	got, want := files{}, files{}
	testkit.Check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			got[name] = testkit.ReadText(t, filepath.Join(dir, name))
		}
		return err
	}))
	for _, part := range parts {
		maps.Copy(want, part)
	}
	if !maps.Equal(got, want) {
		t.Errorf("%s holds %v, want %v", filepath.Base(dir), got, want)
	}
}

// The contents of a folder. The file "list" stands for a manifest, and theirs are the foreign files.
var (
	first  = files{"list": "csv/a old/b list", "csv/a": "1", "old/b": "1"}
	second = files{"list": "csv/a c list", "csv/a": "2", "c": "2"}
	theirs = files{"notes": "mine", "csv/mine": "mine", "old/deep/mine": "mine"}
	idle   = files{"lock": ""}
)

// published returns a folder that holds first and theirs.
func published(t *testing.T) *Folder {
	t.Helper()
	f := testkit.Must(At(filepath.Join(t.TempDir(), "out"), func(folder string) []string {
		list, _ := os.ReadFile(filepath.Join(folder, "list"))
		return strings.Fields(string(list))
	}))
	testkit.Check(t, f.Lock())
	t.Cleanup(func() { testkit.Check(t, f.Unlock()) })
	testkit.Check(t, replace(t, f, first, nil))
	put(t, f.path, theirs)
	return f
}

func replace(t *testing.T, f *Folder, content files, failure error) error {
	t.Helper()
	return f.Replace(slices.Collect(maps.Keys(content)), func(dir string) error { put(t, dir, content); return failure })
}

func TestReplaceKeepsOthersFiles(t *testing.T) {
	for _, supported := range []bool{true, false} {
		f := published(t)
		f.exchange = func(a, b string) error {
			// At the last moment one file is added, and an editor saves another by renaming.
			testkit.Check(t, os.Remove(filepath.Join(b, "notes")))
			put(t, b, files{"late": "mine", "notes": "edited"})
			if supported {
				return exchange(a, b)
			}
			return errors.ErrUnsupported
		}
		testkit.Check(t, replace(t, f, second, nil))
		expect(t, f.path, second, theirs, files{"late": "mine", "notes~": "edited"})
		expect(t, f.work, idle)
	}
}

func TestFailureLeavesThePreviousFiles(t *testing.T) {
	f := published(t)
	if err := replace(t, f, second, syscall.ENOSPC); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("on a full disk: %v", err)
	}
	if err := replace(t, f, files{"list": "notes list", "notes": "ours"}, nil); err == nil {
		t.Error("another's file was overwritten")
	}
	f.exchange = func(_, _ string) error { return fs.ErrPermission }
	if err := replace(t, f, second, nil); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("with an unwritable folder: %v", err)
	}
	expect(t, f.path, first, theirs)
	expect(t, f.work, idle)
}

func TestLockRecoversFromDeathBetweenTwoRenames(t *testing.T) {
	f := published(t)
	if other := testkit.Must(At(f.path, f.own)); !errors.Is(other.Lock(), ErrBusy) {
		t.Error("two hold the lock")
	}
	put(t, f.Beside("swap"), second)
	testkit.Check(t, errors.Join(os.Rename(f.path, f.Beside("previous")), f.Unlock(), f.Lock()))
	expect(t, f.path, first, theirs)
	expect(t, f.work, idle)
}

func TestListCannotReachOutside(t *testing.T) {
	f, elsewhere := published(t), t.TempDir()
	put(t, elsewhere, theirs)
	testkit.Check(t, os.Symlink(elsewhere, filepath.Join(f.path, "link")))
	put(t, f.path, files{"list": "link/notes ../lock " + filepath.Join(elsewhere, "notes") + " " + first["list"]})
	testkit.Check(t, replace(t, f, second, nil))
	expect(t, elsewhere, theirs)
	expect(t, f.work, idle)
}

func TestEveryFileIsOnTheDiskBeforeTheExchange(t *testing.T) {
	f, synced := published(t), make(chan string, len(second))
	f.sync = func(name string) error {
		synced <- testkit.ReadText(t, name)
		return syncFile(name)
	}
	f.exchange = func(a, b string) error {
		if len(synced) != len(second) {
			t.Errorf("%d of %d files were forced to the disk", len(synced), len(second))
		}
		return exchange(a, b)
	}
	testkit.Check(t, replace(t, f, second, nil))

	f.sync = func(string) error { return syscall.EIO }
	if err := replace(t, f, first, nil); !errors.Is(err, syscall.EIO) {
		t.Errorf("got %v", err)
	}
	expect(t, f.path, second, theirs)
}

// BenchmarkPersist times the forcing to the disk alone, for as many files and bytes as 500 data sets give.
func BenchmarkPersist(b *testing.B) {
	const count, bytesEach = 2000, 34_000
	f := testkit.Must(At(filepath.Join(b.TempDir(), "out"), nil))
	content := make([]byte, bytesEach)
	for b.Loop() {
		b.StopTimer()
		dir, names := b.TempDir(), make([]string, count)
		for i := range names {
			names[i] = strconv.Itoa(i)
			testkit.Check(b, os.WriteFile(filepath.Join(dir, names[i]), content, 0o600))
		}
		b.StartTimer()
		testkit.Check(b, f.persist(dir, names))
	}
}

func TestAtRefusesWhatCannotBeReplaced(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, files{"file": "", "above/here/a": "", "beside/a": ""})
	if err := errors.Join(os.Symlink("absent", filepath.Join(dir, "broken")), os.Symlink("beside", filepath.Join(dir, "link"))); err != nil {
		t.Skip("no symbolic links here: ", err)
	}
	t.Chdir(filepath.Join(dir, "above", "here"))
	for name, want := range map[string]string{
		"file": "is not a folder", "broken": "is a link to nothing", "above": "holds the current folder", "above/here": "holds the current folder",
	} {
		if _, err := At(filepath.Join(dir, name), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	want := filepath.Join(testkit.Must(filepath.EvalSymlinks(dir)), ".beside.congener", "cache")
	if got := testkit.Must(At(filepath.Join(dir, "link"), nil)).Beside("cache"); got != want {
		t.Errorf("the cache of a linked folder is %s, want %s", got, want)
	}
}

func TestIsWorkFolder(t *testing.T) {
	for name, want := range map[string]bool{".results.congener": true, "results.congener": false, ".results": false} {
		if IsWorkFolder(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}

func TestAForeignFileAndAFolderOfOursCannotShareAName(t *testing.T) {
	f := published(t)
	for _, content := range []files{
		{"list": "notes/a list", "notes/a": "ours"},
		{"list": "old/deep list", "old/deep": "ours"},
	} {
		if err := replace(t, f, content, nil); err == nil || !strings.Contains(err.Error(), "is in the way") {
			t.Errorf("%v: got %v", content, err)
		}
	}
	expect(t, f.path, first, theirs)
}

func TestForeignFilesNeverLeaveThePublishedFolder(t *testing.T) {
	f := published(t)
	f.exchange = func(a, b string) error {
		expect(t, a, second, theirs)
		return exchange(a, b)
	}
	testkit.Check(t, replace(t, f, second, nil))
}

func TestForeignFoldersKeepTheirModesAndOursGoWhenEmpty(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("folders have no modes")
	}
	f := published(t)
	empty := filepath.Join(f.path, "empty")
	testkit.Check(t, errors.Join(os.Mkdir(empty, 0o700), os.Chmod(empty, 0o550), os.RemoveAll(filepath.Join(f.path, "old", "deep"))))
	testkit.Check(t, replace(t, f, second, nil))
	if got := testkit.Must(os.Stat(empty)).Mode().Perm(); got != 0o750 {
		t.Errorf("the mode is %o", got)
	}
	if exists(filepath.Join(f.path, "old")) {
		t.Error("a folder of ours stays, though it is empty")
	}
}

func TestALinkedFileIsNotForcedToTheDiskAgain(t *testing.T) {
	f := published(t)
	f.sync = func(name string) error { return fmt.Errorf("%s is forced", name) }
	testkit.Check(t, f.Replace([]string{"list"}, func(dir string) error {
		return os.Link(filepath.Join(f.path, "list"), filepath.Join(dir, "list"))
	}))
	if syncFile(filepath.Join(f.path, "absent")) == nil {
		t.Error("a file that is absent counts as on the disk")
	}
}

func TestAFolderCanBeForcedToTheDisk(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot do it")
	}
	testkit.Check(t, syncFile(t.TempDir()))
}
