package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"congener/internal/testkit"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$")
	blockFile   = regexp.MustCompile(`(title|in)="(.+)"`)
)

// TestTheManualIsTrue follows a page's blocks: it saves those with a title, runs those of a console,
// and finds the others in their files.
func TestTheManualIsTrue(t *testing.T) {
	t.Parallel()
	for _, page := range []string{"docs/tutorial.md", "README.md"} {
		dir, commands := t.TempDir(), 0
		for _, block := range fencedBlock.FindAllStringSubmatch(testkit.ReadText(t, testkit.Root(page)), -1) {
			switch file, text := blockFile.FindStringSubmatch(block[1]), block[2]; {
			case block[1] == "console":
				command, shown, _ := strings.Cut(strings.TrimPrefix(text, "$ "), "\n")
				expectExcerpt(t, command, follow(t, dir, command, strings.Contains(shown, "error: ")), shown)
				commands++
			case file != nil && file[1] == "title":
				testkit.Check(t, os.WriteFile(filepath.Join(dir, file[2]), []byte(text), 0o600))
			case file != nil:
				expectExcerpt(t, file[2], testkit.ReadText(t, filepath.Join(dir, file[2])), text)
			}
		}
		if commands == 0 {
			t.Errorf("%s has no command", page)
		}
	}
}

// follow runs a command line of the manual, and returns its standard output.
func follow(t *testing.T, dir, line string, fails bool) string {
	t.Helper()
	words := strings.Fields(line)
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Dir = dir
	out, err := command.Output()
	if (err != nil) != fails {
		t.Fatalf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}

// expectExcerpt finds the lines in their order. In them "..." stands for any text.
func expectExcerpt(t *testing.T, name, whole, excerpt string) {
	t.Helper()
	rest := whole
	for line := range strings.Lines(excerpt) {
		pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(line)), `\.\.\.`, ".*?")
		found := regexp.MustCompile(pattern).FindStringIndex(rest)
		if found == nil {
			t.Fatalf("%s lacks %q:\n%.3000s", name, line, whole)
		}
		rest = rest[found[1]:]
	}
}
