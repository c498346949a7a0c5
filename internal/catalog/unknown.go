package catalog

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"congener/internal/suggest"
	"congener/internal/vle"
)

// UnknownError is a name or a number that the catalog lacks. The search for the nearest
// name is slow, so it waits until the message is wanted.
type UnknownError struct {
	name string
	// cas is set if the name is a CAS number, or the vocabulary has one for it.
	cas     string
	catalog *Catalog
}

// Mending lists the ways to make a compound known, each on a line of its own.
const Mending = vle.NextLine + "if it is a known compound, correct its name or give its CAS number; congener compounds lists them" +
	vle.NextLine + "give --catalog ChemSep's XML file, the folder of the Python package chemicals, or a folder of your own tables" +
	vle.NextLine + "put its Antoine or DIPPR constants under \"compounds\" in pipeline.yaml" +
	vle.NextLine + "add its measured vapor pressures to the input, or the pure ends of each isotherm"

func (e *UnknownError) Error() string { return e.Summary() + Mending }

// Summary is the error without the ways to mend it.
func (e *UnknownError) Summary() string {
	meaning, _ := e.catalog.words.Whole(e.name)
	switch isomer := e.catalog.withFormula(e.name); {
	case meaning.CAS != "":
		return fmt.Sprintf("unknown compound %q, which is %s (%s)", e.name, meaning.English, meaning.CAS)
	case e.cas != "":
		return fmt.Sprintf("unknown compound: CAS number %s is not in the catalog", e.cas)
	case inchiKeyPattern.MatchString(e.name):
		return fmt.Sprintf("unknown compound: InChIKey %s is not in the catalog", e.name)
	case isomer != "":
		return fmt.Sprintf("unknown compound %q: a formula may be that of %s, or of an isomer", e.name, isomer)
	case isAmbiguous(e.name):
		return fmt.Sprintf("unknown compound %q, which may be any of several isomers", e.name)
	}
	return fmt.Sprintf("unknown compound %q; the nearest is %q", e.name, cmp.Or(e.misspelled(), suggest.Nearest(e.name, e.catalog.names())))
}

func (c *Catalog) withFormula(formula string) string {
	for _, compound := range c.compounds {
		if compound.Formula == formula {
			return compound.Name
		}
	}
	return ""
}

// names lists those that a user may have meant.
func (c *Catalog) names() (names []string) {
	for _, compound := range c.compounds {
		names = append(append(names, compound.Name), compound.Synonyms...)
	}
	if c.databases != nil {
		for _, cas := range slices.Sorted(maps.Keys(c.databases.byCAS)) {
			names = append(names, c.databases.byCAS[cas].Name)
		}
	}
	return names
}

// Unlisted returns a compound of which only the name is known, and perhaps a formula. It is nil if the name
// is more likely a slip: a near miss of a known one, or one that several isomers share. A formula rules those out.
func (e *UnknownError) Unlisted(formula string) *vle.Compound {
	atoms := ParseFormula(formula)
	if atoms == nil && e.cas == "" && (!strings.ContainsFunc(e.name, unicode.IsLetter) || isAmbiguous(e.name) || e.misspelled() != "") {
		return nil
	}
	name := e.name
	if meaning, _ := e.catalog.words.Whole(e.name); meaning.CAS != "" {
		name = meaning.English
	}
	c := &vle.Compound{
		Component: vle.Component{Name: name, CAS: cmp.Or(e.cas, vle.NamedOnly+Fold(name))}, Unlisted: true,
		Formula: atoms.Hill(), MolarMassGMol: atoms.MolarMassGMol(), Family: familyByName(name), Origins: originsOf("the input"),
	}
	estimateDimer(c)
	return c
}

var (
	acidName = regexp.MustCompile(`(?i)^[^ ]*(?:oic|acetic|yric|eric|ionic|ylic|lactic) acid$`)
	// sharedNames are used for any of several isomers.
	sharedNames = []string{"xylene", "xylenes", "cresol", "pinene", "amylalcohol", "pentanone", "dichloroethane", "dichloroethylene", "alcohol", "ether"}
	// meaningful matches the parts of a name whose change makes another compound, and not a misspelling: locants, chain lengths and endings.
	meaningful = regexp.MustCompile(`^\(?[\d,a-z+-]{1,3}\)?-|[\d,]+-|meth|eth|prop|but|pent|hex|hept|oct|non|dec|di|tri|(?:[aey]ne?)?(?:[aey]ne|ol|al|one|i[dt]e|ate|yl)\b`)
)

func familyByName(name string) string {
	if acidName.MatchString(name) {
		return vle.CarboxylicAcid
	}
	return ""
}

func isAmbiguous(name string) bool {
	atoms := ParseFormula(name)
	return slices.Contains(sharedNames, Fold(name)) || atoms["C"] > 1 && atoms.Hill() == name
}

// misspelled returns the known name of which this one is a near miss, or "".
func (e *UnknownError) misspelled() string {
	const shortest, long = 4, 10
	typed := strings.ToLower(e.name)
	if withLetters := e.catalog.named(strings.ReplaceAll(e.name, "0", "O")); len(withLetters) == 1 {
		return withLetters[0].Name // H20
	}
	most := 1
	switch {
	case len(typed) < shortest:
		return ""
	case len(typed) >= long && !strings.ContainsAny(typed, " -"): // "methyl lactate" is two edits from "methyl acetate"
		most = 2
	}
	skeleton := func(name string) string { return Fold(meaningful.ReplaceAllString(strings.ToLower(name), "")) }
	var near []string
	for _, known := range e.catalog.names() {
		if suggest.Within(Fold(typed), Fold(known), most) && skeleton(typed) != skeleton(known) {
			near = append(near, known)
		}
	}
	return suggest.Nearest(typed, near)
}
