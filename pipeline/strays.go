package pipeline

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/sources"
)

// strayExtensions are those of files that often lie beside the data for another purpose, as an article or an export does.
var strayExtensions = []string{".pdf", ".html", ".htm", ".xhtml", ".docx", ".parquet"}

// excuseStrays keeps such files from failing a run that has other tables. What they give is used if it is understood in full.
// A file that the user names, as an input or in a rule, is no stray.
func (s *setup) excuseStrays(paths, names []string, files []*sources.File) {
	var strays []int
	hasOtherData := len(s.Correlations) > 0
	for i, name := range names {
		if s.mayBeStray(paths[i], name) {
			strays = append(strays, i)
			hasOtherData = hasOtherData || slices.ContainsFunc(files[i].Readings, s.isUnderstood)
		} else {
			hasOtherData = hasOtherData || len(files[i].Readings) > 0
		}
	}
	if !hasOtherData {
		return
	}
	for _, i := range strays {
		s.excuse(files[i])
	}
}

// mayBeStray takes a file's path on the disk, and the name by which rules know it.
func (s *setup) mayBeStray(onDisk, name string) bool {
	isThisInput := func(input string) bool { return path.Clean(filepath.ToSlash(input)) == onDisk }
	// A rule for all files is about the tables, and says nothing of what else the folder holds.
	isOwnRule := func(rule settings.FileRule) bool { return rule.Matches(name) && !strings.HasSuffix(rule.Match, "*") }
	isNamed := slices.ContainsFunc(s.Inputs, isThisInput) || slices.ContainsFunc(s.Files, isOwnRule)
	return !isNamed && slices.Contains(strayExtensions, strings.ToLower(path.Ext(name)))
}

// isUnderstood reports whether a reading leaves nothing to guess: no compound and no unit.
func (s *setup) isUnderstood(r vle.Reading) bool {
	isGuessed := r.Guess != nil && !r.Guess.Plain
	hasCompounds := len(r.Components) > 0 && !isGuessed && lists.All(r.Components, s.library.Catalog.Knows)
	return hasCompounds && r.Unreadable == "" && !r.BareT && !r.BareP
}

// excuse takes the errors out of a stray file. They become warnings if it has rows of equilibria, and else notes.
func (s *setup) excuse(file *sources.File) {
	for i := range file.Problems {
		// In a file of equilibria, a table that is not understood may hold more of them.
		if p := &file.Problems[i]; len(file.Readings) == 0 {
			p.Severity = vle.Info
		} else if p.Severity == vle.Error {
			p.Severity = vle.Warning
		}
	}

	// One warning serves each run of rows.
	isInRun := false
	for _, r := range file.Readings {
		last := len(file.Problems) - 1
		switch {
		case s.isUnderstood(r):
			isInRun = false
		case isInRun && file.Problems[last].Sheet == r.Sheet:
			file.Problems[last] = file.Problems[last].Through(r.Row)
		default:
			isInRun = true
			file.Problems = append(file.Problems, r.Problem(vle.Warning,
				"passed over: a compound, a unit or a cell is unclear; to read it, name the file as an input, and see what check says"))
		}
	}
	if len(file.Readings) == 0 {
		file.Omissions = nil
	}
	file.Readings = lists.Filter(file.Readings, s.isUnderstood)
}
