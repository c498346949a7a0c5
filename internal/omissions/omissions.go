// Package omissions writes the rules that would supply all that the input files omit, for a user to fill in and paste.
// The command check prints them, through Rules.Write.
package omissions

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"congener/internal/lists"
	"congener/internal/vle"
)

// Rules holds all that is needed to write the rules.
type Rules struct {
	Files     []vle.InputFile
	Omissions []vle.Omission
	// Inputs has the paths of the command line if there is no configuration yet, so that a whole one is written.
	Inputs []string
	// Components are those of the command line, which a whole configuration must repeat.
	Components []string
	// Configured means that there is a configuration, and that it has rules under the key "files".
	Configured bool
}

// settingOrder is the order of the keys within a rule.
var settingOrder = []vle.Setting{
	vle.SetComponents, vle.SetT, vle.SetP, vle.SetBasis, vle.SetDecimal, vle.SetEncoding, vle.SetUnits, vle.SetColumns,
}

// Write writes the rules as YAML, under a comment that says where they go. It writes nothing if nothing is omitted.
func (r *Rules) Write(w io.Writer) error {
	if len(r.Omissions) == 0 {
		return nil
	}
	byFile := map[string][]vle.Omission{}
	for _, o := range r.Omissions {
		byFile[o.File] = append(byFile[o.File], o)
	}
	lines := append(r.heading(), "files:")
	for _, f := range r.Files {
		if own := byFile[f.Name]; own != nil {
			lines = append(lines, rulesOf(f, own)...)
		}
	}
	_, err := io.WriteString(w, "\n"+strings.Join(lines, "\n")+"\n")
	return err
}

// heading returns the lines above the key "files".
func (r *Rules) heading() []string {
	switch {
	case r.Inputs != nil:
		inputs := lists.Map(r.Inputs, func(name string) string { return quote(filepath.ToSlash(name)) })
		lines := []string{
			"# Replace the words in capitals, and save this as pipeline.yaml:",
			"inputs: [" + strings.Join(inputs, ", ") + "]",
		}
		if len(r.Components) > 0 {
			lines = append(lines, "components: ["+strings.Join(lists.Map(r.Components, quote), ", ")+"]")
		}
		return lines
	case r.Configured:
		return []string{`# Replace the words in capitals, and add this rule to those under "files" in pipeline.yaml:`}
	}
	return []string{"# Replace the words in capitals, and add this to pipeline.yaml:"}
}

// rulesOf returns the lines of a file's rules, one rule for each sheet.
// Once rules name sheets, only those are read; so a sheet that omits nothing gets a rule too.
func rulesOf(f vle.InputFile, all []vle.Omission) (lines []string) {
	var sheets []string
	bySheet := map[string][]vle.Omission{}
	for _, l := range f.Layouts {
		sheets = append(sheets, l.Sheet)
	}
	for _, o := range all {
		sheets = append(sheets, o.Sheet)
		bySheet[o.Sheet] = append(bySheet[o.Sheet], o)
	}
	slices.Sort(sheets)
	sheets = slices.Compact(sheets)
	for _, sheet := range sheets {
		lines = append(lines, "  - match: "+quote(globEscaper.Replace(f.Name)))
		if len(sheets) > 1 {
			lines = append(lines, "    sheet: "+quote(sheet))
		}
		lines = append(lines, settingsOf(bySheet[sheet])...)
	}
	return lines
}

// globEscaper turns a file's name into a pattern that matches only that name.
var globEscaper = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`)

// settingsOf returns the lines of one rule below its match. An omission that repeats gives one line.
func settingsOf(all []vle.Omission) (lines []string) {
	// What one table needs is not optional because another may do without it.
	all = slices.Concat(
		lists.Filter(all, func(o vle.Omission) bool { return !o.Optional }),
		lists.Filter(all, func(o vle.Omission) bool { return o.Optional }),
	)
	for _, setting := range settingOrder {
		seenKeys := map[string]bool{}
		for _, o := range all {
			if o.Setting != setting || seenKeys[o.Key] {
				continue
			}
			value := o.Blank + "  # " + oneLine(o.Hint)
			switch {
			case o.Optional:
				lines = append(lines, fmt.Sprintf("    # %s: %s", setting, value))
			case o.Key == "":
				lines = append(lines, fmt.Sprintf("    %s: %s", setting, value))
			default:
				// The entries of "units" or "columns" share one line with the setting's name.
				if len(seenKeys) == 0 {
					lines = append(lines, fmt.Sprintf("    %s:", setting))
				}
				lines = append(lines, fmt.Sprintf("      %s: %s", quote(o.Key), value))
			}
			seenKeys[o.Key] = true
		}
	}
	return lines
}

// oneLine replaces line breaks and other control characters, since a hint may quote a cell and must stay in its comment.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }), " ")
}

// plainWord matches the keys that are written without quotes: the letter of a column, T, P and "fractions".
var plainWord = regexp.MustCompile(`^(?:[A-Z]|fractions)$`)

// quote writes text as YAML, whose escapes include Go's.
func quote(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return strconv.Quote(text)
}
