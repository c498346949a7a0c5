// Package catalog holds the constants of compounds and finds a compound by any of its names.
package catalog

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"congener/internal/suggest"
	"congener/internal/text"
	"congener/internal/vle"
	"congener/internal/vocabulary"
)

const (
	skeletonLength = 14           // the first block of an InChIKey
	noStereo       = "UHFFFAOYSA" // its second block, for a structure without stereochemistry
)

var (
	casPattern      = regexp.MustCompile(`^0*(\d{2,7})-(\d\d)-(\d)$`)
	inchiKeyPattern = regexp.MustCompile(`^[A-Z]{14}-[A-Z]{10}-[A-Z]$`)
	greek           = strings.NewReplacer("α", "alpha", "β", "beta", "γ", "gamma", "δ", "delta")
)

// Catalog is a set of compounds. It is safe for concurrent reading.
type Catalog struct {
	byCAS             map[string]*vle.Compound
	byName, bySynonym map[string][]*vle.Compound
	compounds         []*vle.Compound // by CAS number
	subgroups         map[subgroupKey]subgroup
	interactions      map[pairKey]interaction
	fluids            map[fluidKey]fluid
	words             vocabulary.Vocabulary
}

// Translate puts a header or a title into English, as far as the vocabulary goes.
func (c *Catalog) Translate(text string) string { return c.words.Translate(text) }

func (c *Catalog) index() {
	c.byName, c.bySynonym = map[string][]*vle.Compound{}, map[string][]*vle.Compound{}
	for _, cas := range slices.Sorted(maps.Keys(c.byCAS)) {
		compound := c.byCAS[cas]
		c.compounds = append(c.compounds, compound)
		c.byName[Fold(compound.Name)] = append(c.byName[Fold(compound.Name)], compound)
		for _, s := range compound.Synonyms {
			if key := Fold(s); !slices.Contains(c.bySynonym[key], compound) {
				c.bySynonym[key] = append(c.bySynonym[key], compound)
			}
		}
	}
}

// Fold reduces a name to what tells compounds apart: not case, spaces or hyphens.
func Fold(name string) string {
	if folded, ok := text.FoldASCII(strings.TrimSuffix(name, "."), "-_"); ok {
		return folded
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.In(r, unicode.Pd, unicode.Cf) || r == '_' || r == '−' {
			return -1
		}
		return r
	}, greek.Replace(strings.ToLower(norm.NFKC.String(strings.TrimSuffix(name, ".")))))
}

// Resolve finds a compound by name, synonym, CAS number or InChIKey.
func (c *Catalog) Resolve(name string) (*vle.Compound, error) {
	name = strings.TrimSpace(name)
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Pd, r) || r == '−' {
			return '-'
		}
		return unicode.ToUpper(r)
	}, name)
	plain = strings.TrimPrefix(strings.TrimPrefix(plain, "INCHIKEY="), "CAS ")
	if casPattern.MatchString(plain) {
		cas, err := CheckCAS(plain)
		if err != nil {
			return nil, err
		}
		if compound := c.byCAS[cas]; compound != nil {
			return compound, nil
		}
		return nil, fmt.Errorf("CAS number %s is not in the catalog; add it with --catalog", cas)
	}
	found := c.named(name)
	if len(found) == 0 {
		found = c.translated(name)
	}
	if inchiKeyPattern.MatchString(plain) {
		found = c.byInChIKey(plain)
		if len(found) == 0 {
			return nil, fmt.Errorf("InChIKey %s is not in the catalog; add it with --catalog", plain)
		}
	}
	switch len(found) {
	case 0:
		return nil, &UnknownError{name: name, catalog: c}
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%q may be %s (%s) or %s (%s); give the CAS number", name, found[0].Name, found[0].CAS, found[1].Name, found[1].CAS)
}

// Knows reports whether a name, or a CAS number, is that of one compound. It costs little, and so serves to search a text.
func (c *Catalog) Knows(name string) bool {
	found := c.named(name)
	if len(found) == 0 {
		found = c.translated(name)
	}
	return len(found) == 1 || c.byCAS[name] != nil
}

func (c *Catalog) named(name string) []*vle.Compound {
	key := Fold(name)
	if found := c.byName[key]; len(found) > 0 {
		return found
	}
	return c.bySynonym[key]
}

// translated finds a compound by a term of the vocabulary. A user's term may give just the English name.
func (c *Catalog) translated(name string) []*vle.Compound {
	meaning, ok := c.words.Whole(name)
	switch {
	case ok && meaning.CAS == "":
		return c.named(meaning.English)
	case ok && c.byCAS[meaning.CAS] != nil:
		return []*vle.Compound{c.byCAS[meaning.CAS]}
	}
	return nil
}

// byInChIKey falls back on the skeleton only where one key leaves the
// stereochemistry open, so that a trans isomer is never taken for the cis.
func (c *Catalog) byInChIKey(key string) []*vle.Compound {
	var exact, alike []*vle.Compound
	for _, compound := range c.compounds {
		switch known := compound.InChIKey; {
		case known == key:
			exact = append(exact, compound)
		case strings.HasPrefix(known, key[:skeletonLength]) && strings.Contains(known+key, noStereo):
			alike = append(alike, compound)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return alike
}

// UnknownError is a name that the catalog lacks. The search for the nearest
// name is slow, so it waits until the message is wanted.
type UnknownError struct {
	name    string
	catalog *Catalog
}

func (e *UnknownError) Error() string {
	if meaning, _ := e.catalog.words.Whole(e.name); meaning.CAS != "" {
		return fmt.Sprintf("unknown compound %q, which is %s (%s); add it with --catalog", e.name, meaning.English, meaning.CAS)
	}
	var names []string
	for _, compound := range e.catalog.compounds {
		if compound.Formula == e.name {
			return fmt.Sprintf("unknown compound %q: a formula may be that of %s, or of an isomer; give the name or the CAS number", e.name, compound.Name)
		}
		names = append(append(names, compound.Name), compound.Synonyms...)
	}
	return fmt.Sprintf("unknown compound %q; the nearest is %q. Use a CAS number, or add the compound with --catalog",
		e.name, suggest.Nearest(e.name, names))
}

// CheckCAS verifies a CAS number's form and check digit, and returns it without leading zeros.
func CheckCAS(cas string) (string, error) {
	m := casPattern.FindStringSubmatch(cas)
	if m == nil {
		return "", errors.New(`"` + cas + `" is not a CAS number`)
	}
	digits, sum := m[1]+m[2], 0
	for i := range len(digits) {
		sum += (len(digits) - i) * int(digits[i]-'0')
	}
	if sum%10 != int(m[3][0]-'0') {
		return "", fmt.Errorf("CAS number %s is mistyped: its check digit should be %d", cas, sum%10)
	}
	return strings.Join(m[1:], "-"), nil
}
