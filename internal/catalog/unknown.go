package catalog

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"congener/internal/lists"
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

// UnknownCompoundAdvice lists the ways to make a compound known, each on a line of its own.
const UnknownCompoundAdvice = vle.NextLine + "if it is a known compound, correct its name or give its CAS number; congener compounds lists them" +
	vle.NextLine + "give --catalog ChemSep's XML file, the folder of the Python package chemicals, or a folder of your own tables" +
	vle.NextLine + "put its Antoine or DIPPR constants under \"compounds\" in pipeline.yaml" +
	vle.NextLine + "add its measured vapor pressures to the input, or the pure ends of each isotherm"

// Error returns the summary, followed by the ways to mend it.
func (e *UnknownError) Error() string { return e.Summary() + UnknownCompoundAdvice }

// Summary returns the error without the ways to mend it.
func (e *UnknownError) Summary() string {
	meaning, _ := e.catalog.words.Lookup(e.name)
	isomer := e.catalog.nameWithFormula(e.name)
	switch {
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
	nearest := e.likelyMeant()
	if nearest == "" {
		nearest = suggest.Nearest(e.name, e.catalog.names())
	}
	return fmt.Sprintf("unknown compound %q; the nearest is %q", e.name, nearest)
}

// nameWithFormula returns the name of the first compound that has a formula, or "".
func (c *Catalog) nameWithFormula(formula string) string {
	for _, compound := range c.compounds {
		if compound.Formula == formula {
			return compound.Name
		}
	}
	return ""
}

// names lists the names that a user may have meant: the catalog's with their synonyms, and the main ones of the databases.
func (c *Catalog) names() (names []string) {
	for _, compound := range c.compounds {
		names = append(names, compound.Name)
		names = append(names, compound.Synonyms...)
	}
	if c.databases != nil {
		for _, cas := range slices.Sorted(maps.Keys(c.databases.byCAS)) {
			names = append(names, c.databases.byCAS[cas].Name)
		}
	}
	return names
}

// Unlisted returns a compound of which only the name is known, and the formula if that is not "".
// It returns nil if the name is more likely a mistake. A formula or a CAS number rules that out.
func (e *UnknownError) Unlisted(formula string) *vle.Compound {
	atoms := ParseFormula(formula)
	isIdentified := atoms != nil || e.cas != ""
	if !isIdentified && e.isLikelyMistake() {
		return nil
	}
	name := e.name
	if meaning, _ := e.catalog.words.Lookup(e.name); meaning.CAS != "" {
		name = meaning.English
	}
	c := &vle.Compound{
		Component:     vle.Component{Name: name, CAS: cmp.Or(e.cas, vle.NamedOnly+Fold(name))},
		Unlisted:      true,
		Formula:       atoms.Hill(),
		MolarMassGMol: atoms.MolarMassGMol(),
		Family:        familyByName(name),
		Origins:       originsOf("the input"),
	}
	estimateDimer(c)
	return c
}

// isLikelyMistake reports whether the name has no letters, is shared by several isomers, or is a near miss of a known one.
func (e *UnknownError) isLikelyMistake() bool {
	hasLetters := strings.ContainsFunc(e.name, unicode.IsLetter)
	return !hasLetters || isAmbiguous(e.name) || e.likelyMeant() != ""
}

// acidName matches the usual names of carboxylic acids, such as "hexanoic acid" and "butyric acid", but not "sulfuric acid".
var acidName = regexp.MustCompile(`(?i)^[^ ]*(?:oic|acetic|yric|eric|ionic|ylic|lactic) acid$`)

// familyByName recognizes only acids, since that is the one family that changes the vapor at low pressure. Else it returns "".
func familyByName(name string) string {
	if acidName.MatchString(name) {
		return vle.CarboxylicAcid
	}
	return ""
}

// sharedNames are the folded names that people use for any of several compounds.
var sharedNames = []string{
	"xylene", "xylenes", "cresol", "pinene", "amylalcohol", "pentanone", "dichloroethane", "dichloroethylene", "alcohol", "ether",
}

// isAmbiguous reports whether a name is one of the sharedNames, or a molecular formula with enough carbon to have isomers.
func isAmbiguous(name string) bool {
	atoms := ParseFormula(name)
	mayHaveIsomers := atoms["C"] > 1 && atoms.Hill() == name
	return mayHaveIsomers || slices.Contains(sharedNames, Fold(name))
}

// The lengths of a name, in bytes, from which it is taken for a misspelling of a known one that is one or two edits away.
// The shorter a name, the likelier it is that another true name lies as near, as SO2 does to CO2.
const (
	shortestForOneEdit  = 4
	shortestForTwoEdits = 10
)

// systematicPart matches the parts of a name whose change makes another compound, and not a misspelling.
var systematicPart = regexp.MustCompile(strings.Join([]string{
	`^\(?[\d,a-z+-]{1,3}\)?-`, // a short prefix, as in o-xylene or (-)-limonene
	`[\d,]+-`,                 // locants
	`meth|eth|prop|but|pent|hex|hept|oct|non|dec`, // chain lengths
	`di|tri`, // multipliers
	`(?:[aey]ne?)?(?:[aey]ne|ol|al|one|i[dt]e|ate|yl)\b`, // endings
}, "|"))

// withoutSystematicParts returns what is left of a name.
// Two names with the same rest, such as hexanol and hexanal, are taken for different compounds.
func withoutSystematicParts(name string) string {
	return Fold(systematicPart.ReplaceAllString(strings.ToLower(name), ""))
}

// likelyMeant returns the known name of which the unknown one is a near miss, or "".
func (e *UnknownError) likelyMeant() string {
	// A zero is often typed for the letter, as in H20.
	if found := e.catalog.named(strings.ReplaceAll(e.name, "0", "O")); len(found) == 1 {
		return found[0].Name
	}
	typed := strings.ToLower(e.name)
	if len(typed) < shortestForOneEdit {
		return ""
	}
	// Names of several words lie closer together: "methyl lactate" is two edits from "methyl acetate".
	mostEdits := 1
	if len(typed) >= shortestForTwoEdits && !strings.ContainsAny(typed, " -") {
		mostEdits = 2
	}
	near := lists.Filter(e.catalog.names(), func(known string) bool {
		return suggest.Within(Fold(typed), Fold(known), mostEdits) && withoutSystematicParts(typed) != withoutSystematicParts(known)
	})
	return suggest.Nearest(typed, near)
}
