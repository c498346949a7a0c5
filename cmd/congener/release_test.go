package main

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"congener/internal/testkit"
)

func output(t *testing.T, command ...string) string {
	t.Helper()
	c := exec.CommandContext(t.Context(), command[0], command[1:]...)
	c.Dir = testkit.Root()
	out, err := c.Output()
	if err != nil {
		t.Fatalf("%q: %v", command, err)
	}
	return strings.TrimSpace(string(out))
}

func TestABuildNamesItsCommitAndItsNotices(t *testing.T) {
	if testing.Short() {
		t.Skip("long")
	}
	t.Parallel()
	program := filepath.Join(t.TempDir(), "congener")
	output(t, "go", "build", "-buildvcs=auto", "-ldflags=-s -w", "-o", program, "./cmd/congener")

	notices := output(t, "bash", "scripts/notices.sh")
	wanted := []string{"Caleb Bell", "Harry Kooijman", "The Go Authors", "SIL OPEN FONT LICENSE"}
	for _, module := range testkit.Must(buildinfo.ReadFile(program)).Deps {
		wanted = append(wanted, "= "+module.Path+" "+module.Version+": ")
	}
	for _, text := range wanted {
		if !strings.Contains(notices, text) {
			t.Errorf("the notices lack %q", text)
		}
	}

	if info, err := os.Stat(testkit.Root(".git")); err != nil || !info.IsDir() {
		t.Skip("the version needs a clone")
	}
	if version, commit := output(t, program, "--version"), output(t, "git", "rev-parse", "HEAD"); !strings.Contains(version, commit[:12]) {
		t.Errorf("%q does not name %s", version, commit)
	}
}
