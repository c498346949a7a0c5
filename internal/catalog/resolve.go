package catalog

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// An InChIKey has three blocks, as in LFQSCWFLJHTTHZ-UHFFFAOYSA-N.
const (
	skeletonLength = 14           // of the first block, which stands for the atoms and their bonds
	noStereo       = "UHFFFAOYSA" // the second block of a structure without stereochemistry
)

var (
	casPattern      = regexp.MustCompile(`^0*(\d{2,7})-(\d\d)-(\d)$`)
	inchiKeyPattern = regexp.MustCompile(`^[A-Z]{14}-[A-Z]{10}-[A-Z]$`)
	spellOutGreek   = strings.NewReplacer("α", "alpha", "β", "beta", "γ", "gamma", "δ", "delta")
)

// Fold reduces a name to what tells compounds apart. It drops case, spaces, hyphens, underscores and a final period,
// and spells out Greek letters, so that "α-Pinene" and "alpha pinene" are the same.
func Fold(name string) string {
	name = strings.TrimSuffix(name, ".")
	if folded, ok := text.FoldASCII(name, "-_"); ok {
		return folded
	}
	// NFKC turns subscripts and other variants into plain characters, as in H₂O.
	plain := spellOutGreek.Replace(strings.ToLower(norm.NFKC.String(name)))
	return strings.Map(func(r rune) rune {
		isInvisible := unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
		if isInvisible || isDash(r) || r == '_' {
			return -1
		}
		return r
	}, plain)
}

// isDash reports whether r is a hyphen, a dash of any length or the minus sign.
func isDash(r rune) bool { return unicode.Is(unicode.Pd, r) || r == '−' }

// Resolve finds a compound by name, synonym, CAS number or InChIKey. If there is none, the error is an *UnknownError.
// A name that stands for several compounds, or a mistyped CAS number, is an error of another type.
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
	switch len(found) {
	case 0:
		bareName, hasNoNumber := strings.CutPrefix(name, vle.NamedOnly)
		unknown := &UnknownError{name: bareName, catalog: c}
		if len(numbers) == 1 && !hasNoNumber {
			unknown.cas = numbers[0]
		}
		return nil, unknown
	case 1:
		return found[0], nil
	}
	first, second := found[0], found[1]
	return nil, fmt.Errorf("%q may be %s (%s) or %s (%s); give the CAS number", name, first.Name, first.CAS, second.Name, second.CAS)
}

// numbersOf returns the CAS numbers that an identifier may stand for, whether or not any source has their constants.
// The catalog's own names go first, then the vocabulary, then the databases.
func (c *Catalog) numbersOf(name string) ([]string, error) {
	// A compound without a CAS number has this form of its name in the place of one.
	if strings.HasPrefix(name, vle.NamedOnly) {
		return []string{name}, nil
	}
	code := asCode(name)
	if casPattern.MatchString(code) {
		cas, err := CheckCAS(code)
		return []string{cas}, err
	}
	if inchiKeyPattern.MatchString(code) {
		return c.numbersOrDatabases(c.withInChIKey(code), code)
	}
	found := c.named(name)
	meaning, translated := c.words.Lookup(name)
	switch {
	case len(found) > 0 || !translated:
		return c.numbersOrDatabases(found, name)
	case meaning.CAS != "":
		return []string{meaning.CAS}, nil
	}
	// A term of the user's vocabulary may give just the English name.
	return c.numbersOrDatabases(c.named(meaning.English), meaning.English)
}

// asCode writes a name as a CAS number or an InChIKey would be: in capitals, with plain hyphens, and without a label.
func asCode(name string) string {
	code := strings.Map(func(r rune) rune {
		if isDash(r) {
			return '-'
		}
		return unicode.ToUpper(r)
	}, name)
	code = strings.TrimPrefix(code, "INCHIKEY=")
	return strings.TrimPrefix(code, "CAS ")
}

// numbersOrDatabases returns the CAS numbers of the compounds that were found or, if none was, those that the databases
// have for the name.
func (c *Catalog) numbersOrDatabases(found []*vle.Compound, name string) ([]string, error) {
	if len(found) > 0 {
		return lists.Map(found, func(compound *vle.Compound) string { return compound.CAS }), nil
	}
	if c.databases == nil {
		return nil, nil
	}
	// A database may give a name that isomers share to just one of them. It is asked only if it knows several.
	if isAmbiguous(name) && !c.databases.hasIsomersOf(name) {
		return nil, nil
	}
	return c.databases.numbersOf(name)
}

// Knows reports whether a word or a phrase of some text is one compound's name or CAS number. It costs little,
// and leaves out the synonyms of the databases, which have one for almost any short word.
func (c *Catalog) Knows(name string) bool {
	meaning, translated := c.words.Lookup(name)
	if len(c.named(name)) == 1 || c.hasNumber(name) {
		return true
	}
	if translated {
		return c.hasNumber(meaning.CAS) || len(c.named(meaning.English)) == 1
	}
	return c.databases != nil && len(c.databases.byName[Fold(name)]) == 1
}

// hasNumber reports whether the catalog or a database has constants under a CAS number.
func (c *Catalog) hasNumber(cas string) bool {
	if c.byCAS[cas] != nil {
		return true
	}
	return c.databases != nil && c.databases.byCAS[cas] != nil
}

// named returns the compounds that have a name as their own or, if there are none, as a synonym. It asks no database.
func (c *Catalog) named(name string) []*vle.Compound {
	key := Fold(name)
	if found := c.byName[key]; len(found) > 0 {
		return found
	}
	return c.bySynonym[key]
}

// withInChIKey returns the compounds that have a key. Failing that, it falls back on the skeleton, but only where
// one of the two keys leaves the stereochemistry open, so that a trans isomer is never taken for the cis.
func (c *Catalog) withInChIKey(key string) []*vle.Compound {
	if exact := lists.Filter(c.compounds, func(known *vle.Compound) bool { return known.InChIKey == key }); exact != nil {
		return exact
	}
	return lists.Filter(c.compounds, func(known *vle.Compound) bool {
		sameSkeleton := strings.HasPrefix(known.InChIKey, key[:skeletonLength])
		stereoIsOpen := strings.Contains(known.InChIKey, noStereo) || strings.Contains(key, noStereo)
		return sameSkeleton && stereoIsOpen
	})
}

// CheckCAS verifies a CAS number's form and check digit, and returns it without leading zeros.
func CheckCAS(cas string) (string, error) {
	match := casPattern.FindStringSubmatch(cas)
	if match == nil {
		return "", errors.New(`"` + cas + `" is not a CAS number`)
	}
	// The check digit is the last digit of a sum in which the others count 1, 2, 3, ... times, from the right.
	digits := match[1] + match[2]
	sum := 0
	for i := range len(digits) {
		sum += (len(digits) - i) * int(digits[i]-'0')
	}
	if checkDigit := int(match[3][0] - '0'); checkDigit != sum%10 {
		return "", fmt.Errorf("CAS number %s is mistyped: its check digit should be %d", cas, sum%10)
	}
	return strings.Join(match[1:], "-"), nil
}
