package sources

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

// A text file's delimiter is told from its first lines, or from more if those hold no table.
var sampleLines = []int{24, 400}

// dialect is one way to cut text into cells.
type dialect struct {
	name      string
	delimiter byte
	split     func(string) []text.Record
}

var (
	wideGap     = regexp.MustCompile(`(?m)^[ \t]+|[ \t]{2,}`)
	excelSep    = regexp.MustCompile(`^"?sep=([,;\t|])"?[,;\t]*\n`)
	twoNumbers  = regexp.MustCompile(`(?m)^[\s\d.,;eE+-]*\d[\s,;]+[-.]?\d[\s\d.,;eE+-]*$`)
	gluesBoth   = regexp.MustCompile(`^(/|±|\+/-|×|·|\*|=|:)$`)
	gluesBefore = regexp.MustCompile(`^[(\[/±×]`)
)

func dialects() []dialect {
	at := func(name string, delimiter byte) dialect {
		return dialect{name, delimiter, func(s string) []text.Record { return text.Split(s, delimiter) }}
	}
	return []dialect{
		at("tab", '\t'), at("semicolon", ';'), at("comma", ','), at("bar", '|'),
		// Aligned columns, whose cells may hold single spaces.
		{"space", ' ', func(s string) []text.Record {
			var lines []string
			for line := range strings.SplitSeq(s, "\n") {
				lines = append(lines, wideGap.ReplaceAllString(strings.TrimSpace(line), "\t"))
			}
			return text.Split(strings.Join(lines, "\n"), '\t')
		}},
		{"space", ' ', func(s string) []text.Record {
			records := text.Split(s, ' ')
			for i := range records {
				records[i].Fields = glue(records[i].Fields)
			}
			return records
		}},
	}
}

// glue rejoins the words of a cell such as "T / K", "P (kPa)" or "1.2 ± 0.1".
func glue(words []string) []string {
	var cells []string
	for i, word := range words {
		if i > 0 && len(cells[len(cells)-1]) < longestHeader && (gluesBoth.MatchString(word) || gluesBoth.MatchString(words[i-1]) || gluesBefore.MatchString(word)) {
			cells[len(cells)-1] += " " + word
		} else {
			cells = append(cells, word)
		}
	}
	return cells
}

func (r *reader) delimited(content, encoding string) error {
	if strings.Count(content, "\n") > maxRows {
		return fmt.Errorf("the file has more than the limit of %d rows; split it", maxRows)
	}
	chosen := r.general.Delimiter
	if m := excelSep.FindStringSubmatch(content); m != nil {
		content = "\n" + content[len(m[0]):]
		chosen = map[string]string{",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}[m[1]]
	}
	d := r.chooseDialect(content, chosen)
	if d.cells(content) > maxCells {
		return fmt.Errorf("the file has more than the limit of %d cells; split it", maxCells)
	}
	r.Format = fmt.Sprintf("text, %s, cells split at each %s", encoding, d.name)
	r.readParts(vle.Origin{File: r.name}, d.split(content), r.parts, d.name, nil)
	hasError := slices.ContainsFunc(r.Problems, func(p vle.Problem) bool { return p.Severity == vle.Error })
	switch {
	case r.tables > 0 || hasError:
	case strings.EqualFold(path.Ext(r.name), ".txt") && !twoNumbers.MatchString(content):
		r.Problems, r.Omissions = []vle.Problem{vle.Origin{File: r.name}.Problem(vle.Info, "passed over: prose, not a table")}, nil
	default:
		return errNoTable
	}
	return nil
}

// cells counts them, or a few more, without the memory that splitting takes.
func (d *dialect) cells(content string) int {
	if d.delimiter != ' ' {
		return strings.Count(content, string(d.delimiter)) + strings.Count(content, "\n")
	}
	count := strings.Count(content, "\t")
	for range strings.FieldsSeq(content) {
		count++
	}
	return count
}

// chooseDialect takes the one that makes the best header, followed by the most rows of numbers that fit it; with no header, the most numbers.
func (r *reader) chooseDialect(content, chosen string) (best dialect) {
	const convincing = 16 // a header and several rows
	for _, lines := range sampleLines {
		sample, bestScore, bestNumbers := head(content, lines+r.parts[0].Range.Bounds()[1]), -1, 0
		for _, d := range dialects() {
			if chosen != "" && d.name != chosen {
				continue
			}
			if score, numbers := r.score(&d, sample); score > bestScore || score == 0 && bestScore == 0 && numbers > bestNumbers {
				best, bestScore, bestNumbers = d, score, numbers
			}
		}
		if bestScore >= convincing || len(sample) == len(content) {
			break
		}
	}
	return best
}

func head(content string, lines int) string {
	const mostBytes = 1 << 20
	end := 0
	for line := range strings.Lines(content) {
		lines--
		if lines < 0 {
			break
		}
		end += len(line)
	}
	return content[:min(end, mostBytes)]
}

func (r *reader) score(d *dialect, sample string) (score, numbers int) {
	records := d.split(sample)
	if !slices.ContainsFunc(records, func(record text.Record) bool { return len(record.Fields) > 1 }) {
		return 0, 0
	}
	s := r.newSheet(vle.Origin{}, records, &r.parts[0], d.name, nil)
	for _, row := range s.rows {
		// A decimal comma taken for a delimiter leaves cells that are no numbers.
		if n := countNumbers(row.Fields); n == len(row.Fields) || n > 2 && !slices.ContainsFunc(row.Fields, func(cell string) bool { return numbersIn([]string{cell}) > 1 }) {
			numbers += n
		}
	}
	if slices.ContainsFunc(records, func(record text.Record) bool { return len(record.Fields) > maxColumns }) {
		return 0, numbers
	}
	for _, b := range s.scan() {
		for _, row := range b.rows {
			if numbers, _ := b.header.count(row.Fields); s.misaligned(b.header, row.Fields) == "" {
				score += numbers
			}
		}
		score += b.header.score
	}
	return score, numbers
}
