package sources

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"congener/internal/text"
	"congener/internal/vle"
)

// sampleLines are the lengths of the samples from which a text file's delimiter is told:
// its first lines, and more of them if those hold no table.
var sampleLines = []int{24, 400}

const (
	// convincingScore is that of a header and several rows, and spares the longer sample.
	convincingScore = 16
	// mostSampleBytes bounds the work on a file of very long lines, which each dialect splits again.
	mostSampleBytes = 1 << 20
)

// dialect is one way to cut text into cells.
type dialect struct {
	// name is the delimiter's, as files.delimiter gives it.
	name      string
	delimiter byte
	split     func(content string) []text.Record
}

// dialects are in the order of preference, for a file that two of them read equally well.
var dialects = []dialect{
	delimitedBy("tab", '\t'),
	delimitedBy("semicolon", ';'),
	delimitedBy("comma", ','),
	delimitedBy("bar", '|'),
	{name: "space", delimiter: ' ', split: splitAtWideGaps},
	{name: "space", delimiter: ' ', split: splitAtEachSpace},
}

func delimitedBy(name string, delimiter byte) dialect {
	split := func(content string) []text.Record { return text.Split(content, delimiter) }
	return dialect{name: name, delimiter: delimiter, split: split}
}

var (
	wideGap = regexp.MustCompile(`(?m)^[ \t]+|[ \t]{2,}`)
	// excelSeparatorLine matches the first line "sep=;" by which a file tells Excel its delimiter.
	excelSeparatorLine = regexp.MustCompile(`^"?sep=([,;\t|])"?[,;\t]*\n`)
	// lineOfNumbers matches a line of nothing but two numbers or more.
	lineOfNumbers = regexp.MustCompile(`(?m)^[\s\d.,;eE+-]*\d[\s,;]+[-.]?\d[\s\d.,;eE+-]*$`)
	// operatorWord matches a word that joins its two neighbors, and trailingWord one that belongs to the word before.
	operatorWord = regexp.MustCompile(`^(/|±|\+/-|×|·|\*|=|:)$`)
	trailingWord = regexp.MustCompile(`^[(\[/±×]`)
)

// splitAtWideGaps cuts aligned columns, whose cells may hold single spaces.
func splitAtWideGaps(content string) []text.Record {
	var lines []string
	for line := range strings.SplitSeq(content, "\n") {
		lines = append(lines, wideGap.ReplaceAllString(strings.TrimSpace(line), "\t"))
	}
	return text.Split(strings.Join(lines, "\n"), '\t')
}

// splitAtEachSpace cuts at any run of blanks, except within a cell such as "T / K", "P (kPa)" or "1.2 ± 0.1".
func splitAtEachSpace(content string) []text.Record {
	records := text.Split(content, ' ')
	for i := range records {
		records[i].Fields = rejoinWords(records[i].Fields)
	}
	return records
}

func rejoinWords(words []string) []string {
	var cells []string
	for i, word := range words {
		// The limit on a cell's length keeps a line of nothing but operators from taking quadratic time.
		last := len(cells) - 1
		if i > 0 && len(cells[last]) < longestHeader && belongTogether(words[i-1], word) {
			cells[last] += " " + word
		} else {
			cells = append(cells, word)
		}
	}
	return cells
}

func belongTogether(left, right string) bool {
	return operatorWord.MatchString(right) || operatorWord.MatchString(left) || trailingWord.MatchString(right)
}

// readDelimited reads decoded text as one sheet.
func (r *reader) readDelimited(content, encodingName string) error {
	if strings.Count(content, "\n") > maxRows {
		return fmt.Errorf("the file has more than the limit of %d rows; split it", maxRows)
	}
	content = text.WithoutControls(content)
	stated := r.fileRule.Delimiter
	if m := excelSeparatorLine.FindStringSubmatch(content); m != nil {
		content = "\n" + content[len(m[0]):] // an empty line keeps the numbers of the rows
		stated = dialects[slices.IndexFunc(dialects, func(d dialect) bool { return d.delimiter == m[1][0] })].name
	}
	d := r.chooseDialect(content, stated)
	if d.countCells(content) > maxCells {
		return fmt.Errorf("the file has more than the limit of %d cells; split it", maxCells)
	}
	r.Format = fmt.Sprintf("text, %s, cells split at each %s", encodingName, d.name)
	records := r.cut(&d, content)
	// Results may serve as states to predict, since nothing is fitted to those.
	if len(records) > 0 && headsResults(records[0].Fields) && !r.fileRule.States {
		return errOwnResults
	}
	origin := vle.Origin{File: r.name}
	r.readParts(origin, records, r.partRules, d.name, nil)
	if !r.foundNothing() {
		return nil
	}
	// A folder of data often has a README.txt, which is no error.
	if r.hasExtension(".txt") && !lineOfNumbers.MatchString(content) {
		r.Problems = []vle.Problem{origin.Problem(vle.Info, "passed over: prose, not a table")}
		r.Omissions = nil
		return nil
	}
	return errNoTable
}

// cut splits a text into rows whose cells stand under their headers.
func (r *reader) cut(d *dialect, content string) []text.Record {
	records := d.split(content)
	r.numberAbbreviations(records)
	r.headRowNames(records, content)
	return records
}

// countCells returns about the number of cells in the text, without the memory that splitting it takes.
func (d *dialect) countCells(content string) int {
	if d.delimiter != ' ' {
		return strings.Count(content, string(d.delimiter)) + strings.Count(content, "\n")
	}
	count := strings.Count(content, "\t")
	for range strings.FieldsSeq(content) {
		count++
	}
	return count
}

// chooseDialect returns the dialect that reads the top of the file best. If a delimiter is stated, only its dialects compete.
func (r *reader) chooseDialect(content, stated string) (best dialect) {
	firstRow := rangeOf(&r.partRules[0]).firstRow
	for _, lines := range sampleLines {
		sample := firstLines(content, firstRow+lines)
		bestRating := dialectRating{score: -1}
		// Cut at spaces, the words of a header in prose may pass for more columns than the table has.
		spacesAreText := stated == "" && isTabulated(sample)
		for _, d := range dialects {
			if stated != "" && d.name != stated {
				continue
			}
			if spacesAreText && d.delimiter == ' ' {
				continue
			}
			if rating := r.rateDialect(&d, sample); rating.beats(bestRating) {
				best, bestRating = d, rating
			}
		}
		if bestRating.score >= convincingScore || len(sample) == len(content) {
			break
		}
	}
	return best
}

// isTabulated reports whether tabs alone lay out a text's table: its first row of numbers has one in each cell,
// the line above has a header over each, and no row of numbers is parted by spaces.
func isTabulated(sample string) bool {
	records := text.Split(sample, '\t')
	first := slices.IndexFunc(records, func(row text.Record) bool { return countNumbers(row.Fields) > 1 })
	if first < 1 {
		return false
	}
	above, row := records[first-1].Fields, records[first].Fields
	hasUnsplitCell := func(row text.Record) bool {
		return slices.ContainsFunc(row.Fields, func(cell string) bool { return !isNumber(cell) && countUnsplitNumbers(cell) > 0 })
	}
	// Tabs that only pad the columns leave empty cells.
	isFull := !slices.Contains(above, "") && !slices.Contains(row, "")
	return isFull && len(above) == len(row) && !slices.ContainsFunc(records, hasUnsplitCell)
}

// firstLines returns so many lines of a text, but at most mostSampleBytes.
func firstLines(content string, count int) string {
	end := 0
	for line := range strings.Lines(content) {
		if count <= 0 {
			break
		}
		count--
		end += len(line)
	}
	return content[:min(end, mostSampleBytes)]
}

// dialectRating says how well a dialect reads a sample.
type dialectRating struct {
	// score adds the scores of the headers found, and the numbers in the rows that fit them.
	score int
	// numbers counts those of all cleanly split rows. It decides where no dialect finds a header.
	numbers int
}

func (a dialectRating) beats(b dialectRating) bool {
	if a.score == 0 && b.score == 0 {
		return a.numbers > b.numbers
	}
	return a.score > b.score
}

func (r *reader) rateDialect(d *dialect, sample string) (rating dialectRating) {
	records := r.cut(d, sample)
	if !slices.ContainsFunc(records, func(record text.Record) bool { return len(record.Fields) > 1 }) {
		return rating // the delimiter does not occur
	}
	s := r.newSheet(vle.Origin{}, records, &r.partRules[0], d.name, nil)
	for _, row := range s.rows {
		rating.numbers += countCleanNumbers(row.Fields)
	}
	if slices.ContainsFunc(records, hasTooManyColumns) {
		return rating
	}
	for _, b := range s.scan() {
		rating.score += b.header.score
		for _, row := range b.rows {
			if s.whyMisaligned(b.header, row.Fields) == "" {
				numbers, _ := b.header.columns.countCells(row.Fields)
				rating.score += numbers
			}
		}
	}
	return rating
}

// countCleanNumbers counts the numbers of a row that has nothing else, or has several beside mere text. Any other row counts 0,
// since a decimal comma that is taken for the delimiter leaves some numbers too, between cells such as "5;0".
func countCleanNumbers(cells []string) int {
	numbers := countNumbers(cells)
	if numbers == len(cells) {
		return numbers
	}
	isUnsplit := func(cell string) bool { return countNumbersLoosely([]string{cell}) > 1 }
	if slices.ContainsFunc(cells, isUnsplit) {
		return 0
	}
	// Two numbers may be the ends of "360,5;L;0,1". The cell between them then begins with decimals.
	mayBeginWithDecimals := func(cell string) bool { return !isNumber(cell) && strings.IndexFunc(cell, unicode.IsDigit) == 0 }
	isCleanPair := numbers == 2 && !slices.ContainsFunc(cells, mayBeginWithDecimals)
	if numbers > 2 || isCleanPair {
		return numbers
	}
	return 0
}
