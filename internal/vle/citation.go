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
	doiPattern   = regexp.MustCompile(`\b10\.\d{4,9}/[^\s"]+`)
	doiInText    = regexp.MustCompile(`(?i)(?:doi:? ?|https?://\S*?)?` + doiPattern.String())
	yearInBraces = regexp.MustCompile(`\(((?:18|19|20)\d\d)[a-z]?\)`)
	yearInText   = regexp.MustCompile(`\b((?:18|19|20)\d\d)[a-z]?\b`)
	// An author follows any initials, and may begin with a particle such as "van der".
	firstAuthor = regexp.MustCompile(`^(?:\p{Lu}\.[ -]*)*((?:(?i:van|von|der|den|de|da|del|di|le|la|al|el) )*\p{Lu}[\pL'’-]+)`)
)

// authorAndYear returns "Puentes 2018", or "" if the source does not give both.
func authorAndYear(source string) string {
	words := strings.TrimSpace(doiInText.ReplaceAllString(source, ""))
	author, year := firstAuthor.FindStringSubmatch(words), yearInBraces.FindStringSubmatch(words)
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
	numbers, short, uses := map[string]int{}, map[string]string{}, map[string]int{}
	for _, set := range sets {
		if source := set.Source; numbers[source] == 0 {
			numbers[source], short[source] = len(numbers)+1, source
			if utf8.RuneCountInString(source) > longestCitation || doiInText.MatchString(source) {
				short[source] = authorAndYear(source)
			}
			uses[short[source]]++
		}
	}
	cited := make([]*Dataset, len(sets))
	for i, set := range sets {
		cited[i] = new(*set)
		citation := short[set.Source]
		if citation != set.Source && (citation == "" || uses[citation] > 1) {
			citation = strings.TrimSpace(fmt.Sprintf("%s [%d]", citation, numbers[set.Source]))
		}
		cited[i].Citation = citation
	}
	return cited
}

// Cite returns the set's short citation or, before there is one, its source.
func (d *Dataset) Cite() string { return cmp.Or(d.Citation, d.Source) }

// DOI finds a DOI in a citation. It may hold brackets of its own, but not the one that closes around it.
func DOI(citation string) string {
	found := strings.TrimRight(doiPattern.FindString(citation), ".,;")
	for strings.Count(found, ")") > strings.Count(found, "(") {
		found = found[:strings.LastIndex(found, ")")]
	}
	return found
}
