// Package omissions writes the rules that would supply all that the input files omit, for a user to fill in and paste.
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

	"congener/internal/vle"
)

// Rules is what they are made from.
type Rules struct {
	Files     []vle.InputFile
	Omissions []vle.Omission
	// Inputs is set if there is no configuration yet. Configured means that there is one, with the key "files".
	Inputs     []string
	Configured bool
}

var order = []vle.Setting{vle.SetComponents, vle.SetT, vle.SetP, vle.SetBasis, vle.SetDecimal, vle.SetEncoding, vle.SetUnits, vle.SetColumns}

// Write writes nothing if nothing is omitted.
func (r *Rules) Write(w io.Writer) error {
	if len(r.Omissions) == 0 {
		return nil
	}
	lines := []string{"", "# Replace the words in capitals, and add this to pipeline.yaml:", "files:"}
	switch {
	case r.Inputs != nil:
		var inputs []string
		for _, name := range r.Inputs {
			inputs = append(inputs, quote(filepath.ToSlash(name)))
		}
		lines = []string{"", "# Replace the words in capitals, and save this as pipeline.yaml:", "inputs: [" + strings.Join(inputs, ", ") + "]", "files:"}
	case r.Configured:
		lines[1] = `# Replace the words in capitals, and add this rule to those under "files" in pipeline.yaml:`
	}
	byFile := map[string][]vle.Omission{}
	for _, o := range r.Omissions {
		byFile[o.File] = append(byFile[o.File], o)
	}
	for _, f := range r.Files {
		if own := byFile[f.Name]; own != nil {
			lines = append(lines, rulesOf(f, own)...)
		}
	}
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

// rulesOf gives each sheet of a workbook its own rule. Since only the sheets that rules name are read, that goes for the complete ones too.
func rulesOf(f vle.InputFile, all []vle.Omission) (lines []string) {
	var sheets []string
	bySheet := map[string][]vle.Omission{}
	for _, l := range f.Layouts {
		sheets = append(sheets, l.Sheet)
	}
	for _, o := range all {
		sheets, bySheet[o.Sheet] = append(sheets, o.Sheet), append(bySheet[o.Sheet], o)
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

var globEscaper = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`)

func settingsOf(all []vle.Omission) (lines []string) {
	for _, setting := range order {
		seen := map[string]bool{}
		for _, o := range all {
			if o.Setting != setting || seen[o.Key] {
				continue
			}
			comment := "  # " + strings.Join(strings.FieldsFunc(o.Hint, func(r rune) bool { return !unicode.IsPrint(r) }), " ")
			switch {
			case o.Key == "":
				lines = append(lines, fmt.Sprintf("    %s: %s%s", setting, o.Blank, comment))
			case len(seen) == 0:
				lines = append(lines, fmt.Sprintf("    %s:", setting))
				fallthrough
			default:
				lines = append(lines, fmt.Sprintf("      %s: %s%s", quote(o.Key), o.Blank, comment))
			}
			seen[o.Key] = true
		}
	}
	return lines
}

var plainWord = regexp.MustCompile(`^(?:[A-Z]|fractions)$`)

// quote writes text as YAML, whose escapes include Go's.
func quote(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return strconv.Quote(text)
}
