package vle

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
)

// longestCitation is the length up to which a source's own text serves in a legend.
const longestCitation = 28

var (
	doiPattern     = regexp.MustCompile(`\b10\.\d{4,9}/[^\s"]+`)
	doiInText      = regexp.MustCompile(`(?i)(?:doi:? ?|https?://\S*?)?` + doiPattern.String())
	yearInBrackets = regexp.MustCompile(`\(((?:18|19|20)\d\d)[a-z]?\)`)
	yearInText     = regexp.MustCompile(`\b((?:18|19|20)\d\d)[a-z]?\b`)
	// An author follows any initials, and may begin with a particle such as "van der".
	firstAuthor = regexp.MustCompile(`^(?:\p{Lu}\.[ -]*)*((?:(?i:van|von|der|den|de|da|del|di|le|la|al|el) )*\p{Lu}[\pL'’-]+)`)
)

// authorAndYear returns "Puentes 2018", or "" if the source does not give both.
func authorAndYear(source string) string {
	words := strings.TrimSpace(doiInText.ReplaceAllString(source, ""))
	author := firstAuthor.FindStringSubmatch(words)
	// A year in brackets goes first, since a volume or a page may look like a year.
	year := yearInBrackets.FindStringSubmatch(words)
	if year == nil {
		year = yearInText.FindStringSubmatch(words)
	}
	if author == nil || year == nil {
		return ""
	}
	return author[1] + " " + year[1]
}

// Cited returns copies of the sets with their short citations: the source itself if it is short, else its
// author and year, else its number. Sources that would look alike get their numbers too.
func Cited(sets []*Dataset) []*Dataset {
	numbers := map[string]int{}  // of each source, from 1 in the order of the sets
	short := map[string]string{} // the short form of each source
	uses := map[string]int{}     // how many sources have each short form
	for _, set := range sets {
		if numbers[set.Source] == 0 {
			numbers[set.Source] = len(numbers) + 1
			short[set.Source] = shortForm(set.Source)
			uses[short[set.Source]]++
		}
	}

	cited := make([]*Dataset, len(sets))
	for i, set := range sets {
		citation := short[set.Source]
		isAmbiguous := citation == "" || uses[citation] > 1
		if citation != set.Source && isAmbiguous {
			citation = strings.TrimSpace(fmt.Sprintf("%s [%d]", citation, numbers[set.Source]))
		}
		cited[i] = new(*set)
		cited[i].Citation = citation
	}
	return cited
}

// shortForm returns a source as it is, if it is short and has no DOI; or else its author and year, which may be "".
func shortForm(source string) string {
	if utf8.RuneCountInString(source) > longestCitation || doiInText.MatchString(source) {
		return authorAndYear(source)
	}
	return source
}

// Cite returns the set's short citation or, before there is one, its source.
func (d *Dataset) Cite() string { return cmp.Or(d.Citation, d.Source) }

// DOI returns the DOI in a citation, or "". A DOI may hold brackets of its own, but not the one that closes around it.
func DOI(citation string) string {
	found := strings.TrimRight(doiPattern.FindString(citation), ".,;")
	for strings.Count(found, ")") > strings.Count(found, "(") {
		found = found[:strings.LastIndex(found, ")")]
	}
	return found
}
