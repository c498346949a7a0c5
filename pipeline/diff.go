package pipeline

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"congener/internal/changes"
	"congener/internal/vle"
	"congener/outputs"
)

// ErrChanged means that two results differ.
var ErrChanged = errors.New("the results differ")

// Comparison names two results folders.
type Comparison struct {
	Old, New string
	// TolerancePercent is how far a prediction may move unreported.
	TolerancePercent float64
	// Format is "text" or "json".
	Format string
}

// Diff writes what changed from one results folder to another, and returns ErrChanged if anything did.
func Diff(c Comparison, w io.Writer) error {
	if c.TolerancePercent < 0 || math.IsNaN(c.TolerancePercent) {
		return usage("--tolerance must not be negative")
	}
	before, err := readForDiff(c.Old)
	if err != nil {
		return usageError{err}
	}
	after, err := readForDiff(c.New)
	if err != nil {
		return usageError{err}
	}
	found := changes.Between(before, after, c.TolerancePercent)
	if err := writeChanges(w, found, c.Format); err != nil {
		return err
	}
	if len(found) > 0 {
		return ErrChanged
	}
	return nil
}

func readForDiff(folder string) (*changes.Stored, error) {
	models, err := readModels(folder)
	if err != nil {
		return nil, err
	}
	sets, err := readStored[changes.Set](folder, outcomesName)
	if err != nil {
		return nil, err
	}
	return &changes.Stored{Models: models, Sets: sets}, nil
}

// writeChanges writes a JSON document, or a line for each change and then their number.
func writeChanges(w io.Writer, found []changes.Change, format string) error {
	if format == "json" {
		type document struct {
			Changes []changes.Change `json:"changes"`
		}
		return writeJSON(w, document{Changes: found})
	}
	var text strings.Builder
	for _, change := range found {
		line := fmt.Sprintf("%-11s %s: %s -> %s; %s", change.Kind, change.Subject, change.Old, change.New, change.Detail)
		text.WriteString(outputs.Printable(strings.TrimSuffix(line, "; ")) + "\n")
	}
	_, err := fmt.Fprintln(w, text.String()+vle.Count(len(found), "change"))
	return err
}
