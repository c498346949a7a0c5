// Package catalog holds the constants of compounds and finds a compound by any of its names.
package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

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

// Catalog is a set of compounds. Once all are defined, it is safe for concurrent use.
type Catalog struct {
	byCAS             map[string]*vle.Compound
	byName, bySynonym map[string][]*vle.Compound
	compounds         []*vle.Compound // by CAS number
	subgroups         map[subgroupKey]subgroup
	interactions      map[pairKey]interaction
	fluids            map[fluidKey]fluid
	words             vocabulary.Vocabulary
	// loading names the folder that Load is reading.
	loading string
	// databases is nil if there are none.
	databases *databases
}

// Translate puts a header or a title into English, as far as the vocabulary goes.
func (c *Catalog) Translate(text string) string { return c.words.Translate(text) }

func (c *Catalog) index() {
	c.byName, c.bySynonym, c.compounds = map[string][]*vle.Compound{}, map[string][]*vle.Compound{}, nil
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

// Resolve finds a compound by name, synonym, CAS number or InChIKey. If there is none, the error is an *UnknownError.
func (c *Catalog) Resolve(name string) (*vle.Compound, error) {
	name = strings.TrimSpace(name)
	numbers, err := c.numbersOf(name)
	if err != nil {
		return nil, err
	}
	var found []*vle.Compound
	for _, cas := range numbers {
		compound, err := c.withNumber(cas)
		if err != nil {
			return nil, err
		}
		if compound != nil {
			found = append(found, compound)
		}
	}
	switch {
	case len(found) == 0 && len(numbers) == 1 && !strings.HasPrefix(name, vle.NamedOnly):
		return nil, &UnknownError{name: name, cas: numbers[0], catalog: c}
	case len(found) == 0:
		return nil, &UnknownError{name: strings.TrimPrefix(name, vle.NamedOnly), catalog: c}
	case len(found) == 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%q may be %s (%s) or %s (%s); give the CAS number", name, found[0].Name, found[0].CAS, found[1].Name, found[1].CAS)
}

// withNumber returns nil if neither the catalog nor a database has the compound.
func (c *Catalog) withNumber(cas string) (*vle.Compound, error) {
	if c.databases == nil {
		return c.byCAS[cas], nil
	}
	return c.databases.complete(cas, c.byCAS[cas])
}

// numbersOf returns the CAS numbers that an identifier may stand for. The catalog's own names go first, then the vocabulary, then the databases.
func (c *Catalog) numbersOf(name string) (numbers []string, err error) {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Pd, r) || r == '−' {
			return '-'
		}
		return unicode.ToUpper(r)
	}, name)
	plain = strings.TrimPrefix(strings.TrimPrefix(plain, "INCHIKEY="), "CAS ")
	found := c.named(name)
	meaning, translated := c.words.Whole(name)
	switch {
	case strings.HasPrefix(name, vle.NamedOnly):
		return []string{name}, nil
	case casPattern.MatchString(plain):
		cas, err := CheckCAS(plain)
		return []string{cas}, err
	case inchiKeyPattern.MatchString(plain):
		name, found = plain, c.byInChIKey(plain)
	case found != nil:
	case meaning.CAS != "":
		return []string{meaning.CAS}, nil
	case translated:
		name, found = meaning.English, c.named(meaning.English) // a user's term may give just the English name
	}
	for _, compound := range found {
		numbers = append(numbers, compound.CAS)
	}
	if numbers != nil || c.databases == nil || isAmbiguous(name) && len(c.databases.isomers[Fold(name)]) < 2 {
		return numbers, nil
	}
	return c.databases.numbersOf(name)
}

// All lists every compound that has constants, by name.
func (c *Catalog) All() ([]*vle.Compound, error) {
	numbers := slices.Collect(maps.Keys(c.byCAS))
	if c.databases != nil {
		numbers = slices.AppendSeq(numbers, maps.Keys(c.databases.byCAS))
	}
	slices.Sort(numbers)
	var all []*vle.Compound
	for _, cas := range slices.Compact(numbers) {
		compound, err := c.withNumber(cas)
		if err != nil {
			return nil, err
		}
		all = append(all, compound)
	}
	slices.SortStableFunc(all, func(a, b *vle.Compound) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return all, nil
}

// Knows reports whether a word or a phrase of some text is a compound's name or number. It costs little,
// and leaves out the synonyms of the databases, which have one for almost any short word.
func (c *Catalog) Knows(name string) bool {
	meaning, translated := c.words.Whole(name)
	if len(c.named(name)) == 1 || c.byCAS[name] != nil || c.byCAS[meaning.CAS] != nil || translated && len(c.named(meaning.English)) == 1 {
		return true
	}
	d := c.databases
	return d != nil && (d.byCAS[name] != nil || d.byCAS[meaning.CAS] != nil || !translated && len(d.byName[Fold(name)]) == 1)
}

func (c *Catalog) named(name string) []*vle.Compound {
	key := Fold(name)
	if found := c.byName[key]; len(found) > 0 {
		return found
	}
	return c.bySynonym[key]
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
