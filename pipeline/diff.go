package pipeline

import (
	"errors"
	"fmt"
	"io"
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
	if !(c.TolerancePercent >= 0) {
		return usage("--tolerance must not be negative")
	}
	var sides [2]changes.Stored
	for i, folder := range []string{c.Old, c.New} {
		var err error
		sides[i].Models, err = readModels(folder)
		if err == nil {
			sides[i].Sets, err = readStored[changes.Set](folder, outcomesName)
		}
		if err != nil {
			return usageError{err}
		}
	}
	found := changes.Between(&sides[0], &sides[1], c.TolerancePercent)
	var err error
	if c.Format == "json" {
		err = writeJSON(w, struct {
			Changes []changes.Change `json:"changes"`
		}{found})
	} else {
		var text strings.Builder
		for _, change := range found {
			line := fmt.Sprintf("%-11s %s: %s -> %s; %s", change.Kind, change.Subject, change.Old, change.New, change.Detail)
			text.WriteString(outputs.Printable(strings.TrimSuffix(line, "; ")) + "\n")
		}
		_, err = fmt.Fprintln(w, text.String()+vle.Count(len(found), "change"))
	}
	if err == nil && len(found) > 0 {
		return ErrChanged
	}
	return err
}
