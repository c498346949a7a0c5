//go:build unix

package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"congener/internal/testkit"
)

// congener returns a run of three solutes by the real command, which TestMain has put on the path.
func congener(t *testing.T, out string, more ...string) *exec.Cmd {
	t.Helper()
	table := testkit.Root("configs", "examples", "aroma", "data", "puentes2018_two_source_alcohols.csv")
	arguments := append([]string{"run", table, "--formats", "csv,parquet", "--out", out}, more...)
	return exec.CommandContext(t.Context(), "congener", arguments...)
}

// whole returns the digests of a folder's files, and fails unless they are the manifest's and the user's notes.
func whole(t *testing.T, out string) map[string]string {
	t.Helper()
	var manifest struct {
		Files []struct{ File, SHA256 string }
	}
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadText(t, filepath.Join(out, "manifest.json"))), &manifest))
	got := map[string]string{}
	want := map[string]string{"csv/notes.txt": fmt.Sprintf("%x", sha256.Sum256([]byte("mine")))}
	for _, f := range manifest.Files {
		want[f.File] = f.SHA256
	}
	testkit.Check(t, fs.WalkDir(os.DirFS(out), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != "manifest.json" {
			got[name] = fmt.Sprintf("%x", sha256.Sum256(testkit.Must(os.ReadFile(filepath.Join(out, name)))))
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Fatalf("the folder holds\n%v\nand not\n%v", got, want)
	}
	return got
}

// published returns a results folder in which a user has left notes, and the hidden folder beside it.
func published(t *testing.T) (out, work string) {
	t.Helper()
	dir := t.TempDir()
	out = filepath.Join(dir, "results")
	testkit.Check(t, congener(t, out).Run())
	testkit.Check(t, os.WriteFile(filepath.Join(out, "csv", "notes.txt"), []byte("mine"), 0o600))
	return out, filepath.Join(dir, ".results.congener")
}

func TestKilledAtAnyMomentLeavesWholeResults(t *testing.T) {
	out, work := published(t)
	// Two variants of the run take turns, so that old and new results can be told apart.
	variants := [2][]string{{"--objectives", "K"}, {"--no-curation"}}
	var wanted [2]map[string]string
	var longest time.Duration
	for i, variant := range variants {
		started := time.Now()
		testkit.Check(t, congener(t, out, append(variant, "--no-cache")...).Run())
		wanted[i], longest = whole(t, out), max(longest, time.Since(started))
	}

	random := rand.New(rand.NewPCG(1, 2))
	signals := []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT}
	killed := 0
	current := 1 // the variant whose results the folder holds
	rounds := 120
	if testing.Short() {
		rounds = 6
	}
	for round := range rounds {
		if round%4 == 0 {
			testkit.Check(t, os.RemoveAll(filepath.Join(work, "cache")))
		}
		command := congener(t, out, variants[1-current]...)
		testkit.Check(t, command.Start())
		if round > 0 { // so that one dies, however fast the machine
			time.Sleep(time.Duration(random.Float64() * float64(longest)))
		}
		_ = command.Process.Signal(signals[round%len(signals)]) // it may have ended
		_ = command.Wait()
		code, got := command.ProcessState.ExitCode(), whole(t, out)
		wasStopped := code < 0 || code == exitInterrupted
		switch replaced := maps.Equal(got, wanted[1-current]); {
		case replaced && code <= 0:
			current = 1 - current
		case maps.Equal(got, wanted[current]) && wasStopped:
			killed++
		default:
			t.Fatalf("round %d: exit code %d, new results: %v", round, code, replaced)
		}
	}

	// A last run clears up, and leaves only the lock and the cache in the hidden folder.
	testkit.Check(t, congener(t, out, variants[0]...).Run())
	if left := testkit.Must(os.ReadDir(work)); !maps.Equal(whole(t, out), wanted[0]) || len(left) != 2 || killed == 0 {
		t.Errorf("after %d deaths a run gives other results, or leaves %v", killed, left)
	}
}

func TestRunThatCannotWriteLeavesThePreviousResults(t *testing.T) {
	t.Parallel()
	out, work := published(t)
	want := whole(t, out)
	fails := func(command *exec.Cmd, message string) {
		t.Helper()
		log, _ := command.CombinedOutput()
		if command.ProcessState.ExitCode() != exitFailed || !strings.Contains(string(log), message) || !maps.Equal(whole(t, out), want) {
			t.Errorf("%v:\n%s", command.ProcessState, log)
		}
	}
	// A limit on the size of files fails a write halfway, as a full disk does.
	limited := append([]string{"-c", `ulimit -f 16; exec "$@"`, "sh"}, congener(t, out, "--no-curation").Args...)
	fails(exec.CommandContext(t.Context(), "sh", limited...), "is as it was")

	lock := flock.New(filepath.Join(work, "lock"))
	testkit.Check(t, lock.Lock())
	fails(congener(t, out, "--no-curation"), "another run is writing")
	testkit.Check(t, lock.Unlock())
}

// An input that never ends stands for any step that does not look at its context.
func TestSignalEndsEveryCommand(t *testing.T) {
	t.Parallel()
	for command, signal := range map[string]syscall.Signal{"run": syscall.SIGTERM, "check": syscall.SIGINT} {
		dir := t.TempDir()
		pipe := filepath.Join(dir, "endless.csv")
		testkit.Check(t, syscall.Mkfifo(pipe, 0o600))
		process := exec.CommandContext(t.Context(), "congener", command, pipe)
		process.Dir = dir
		testkit.Check(t, process.Start())
		writer := testkit.Must(os.OpenFile(pipe, os.O_WRONLY, 0)) // this waits until the command reads
		testkit.Check(t, process.Process.Signal(signal))
		_ = process.Wait()
		if process.ProcessState.ExitCode() != exitInterrupted {
			t.Errorf("%s: %v", command, process.ProcessState)
		}
		testkit.Check(t, writer.Close())
	}
}
