package publish

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"congener/internal/testkit"
)

// immovable returns a published folder that cannot be renamed, like one in a lower layer of an overlay.
func immovable(t *testing.T) *Folder {
	t.Helper()
	f := published(t)
	f.exchange = func(_, _ string) error { return syscall.EXDEV }
	return f
}

func TestAnImmovableFolderIsRefilled(t *testing.T) {
	f := immovable(t)
	testkit.Check(t, os.RemoveAll(filepath.Join(f.path, "old", "deep")))
	testkit.Check(t, replace(t, f, second, nil))
	expect(t, f.path, second, files{"notes": "mine", "csv/mine": "mine"})
	expect(t, f.work, idle)
	if exists(filepath.Join(f.path, "old")) {
		t.Error("a folder of ours stays, though it is empty")
	}
}

func TestARefillThatFailsIsUndone(t *testing.T) {
	for allowed := range len(first) + len(second) {
		f, moves := immovable(t), 0
		f.move = func(from, to string) error {
			if moves++; moves > allowed {
				return syscall.EACCES
			}
			return move(from, to)
		}
		if err := replace(t, f, second, nil); !errors.Is(err, syscall.EACCES) {
			t.Errorf("after %d moves: got %v", allowed, err)
		}
		expect(t, f.path, first, theirs)
		expect(t, f.work, idle)
	}
}

func TestLockRecoversFromDeathDuringARefill(t *testing.T) {
	f, allMoves := immovable(t), len(first)+len(second)
	// A copy of both folders after each move is what a kill at that moment would leave.
	var copies []string
	f.move = func(from, to string) error {
		err := move(from, to)
		copies = append(copies, t.TempDir())
		return errors.Join(err, os.CopyFS(copies[len(copies)-1], os.DirFS(filepath.Dir(f.path))))
	}
	testkit.Check(t, replace(t, f, second, nil))
	if len(copies) != allMoves {
		t.Fatalf("%d moves", len(copies))
	}
	for i, dir := range copies {
		next, want := testkit.Must(At(filepath.Join(dir, "out"), f.own)), second
		if i < allMoves-1 {
			want = first
			if exists(filepath.Join(next.path, "list")) {
				t.Errorf("after move %d, half a folder has a list", i+1)
			}
		}
		testkit.Check(t, errors.Join(next.Lock(), next.Unlock()))
		expect(t, next.path, want, theirs)
		expect(t, next.work, idle)
	}
}

func TestTemporaryFilesAreClearedByTheNextLock(t *testing.T) {
	f := published(t)
	testkit.Check(t, f.WithScratch(func(w io.Writer) error {
		put(t, testkit.Must(ScratchOf(w)), files{"sheet": "left by a kill"})
		return nil
	})(io.Discard))
	expect(t, f.work, idle, files{"scratch/sheet": "left by a kill"})
	testkit.Check(t, errors.Join(f.Unlock(), f.Lock()))
	expect(t, f.work, idle)
}
