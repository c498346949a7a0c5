package catalog

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/vle"
)

// atomicWeights are the conventional ones of IUPAC, for the elements of volatile compounds.
var atomicWeights = map[string]float64{
	"H": 1.008, "D": 2.0141, "He": 4.0026, "B": 10.81, "C": 12.011, "N": 14.007, "O": 15.999, "F": 18.998, "Ne": 20.180, "Na": 22.990, "Al": 26.982,
	"Si": 28.085, "P": 30.974, "S": 32.06, "Cl": 35.45, "Ar": 39.95, "K": 39.098, "Ti": 47.867, "Ge": 72.630, "As": 74.922, "Se": 78.971, "Br": 79.904,
	"Kr": 83.798, "Sn": 118.71, "I": 126.90, "Xe": 131.29, "Li": 6.94, "Ca": 40.078, "Mg": 24.305, "Hg": 200.59,
}

var formulaPart = regexp.MustCompile(`^(?:([A-Z][a-z]?)|(\()|\))(\d{0,4})`)

// Atoms counts the atoms of a formula.
type Atoms map[string]int

// ParseFormula reads a molecular or a condensed formula, such as CH3(CH2)2OH. It returns nil for any other text.
func ParseFormula(formula string) Atoms {
	const deepest = 4
	groups := []Atoms{{}}
	for formula != "" {
		m := formulaPart.FindStringSubmatch(formula)
		if m == nil || len(groups) > deepest {
			return nil
		}
		count, _ := strconv.Atoi(cmp.Or(m[3], "1")) // the pattern allows only digits
		switch last := len(groups) - 1; {
		case m[1] != "":
			groups[last][m[1]] += count
		case m[2] != "":
			groups = append(groups, Atoms{})
		case last == 0:
			return nil
		default:
			for element, n := range groups[last] {
				groups[last-1][element] += n * count
			}
			groups = groups[:last]
		}
		formula = formula[len(m[0]):]
	}
	if len(groups) > 1 || len(groups[0]) == 0 {
		return nil
	}
	return groups[0]
}

// Hill writes the formula with carbon and hydrogen first.
func (a Atoms) Hill() string {
	elements := slices.Sorted(maps.Keys(a))
	if a["C"] > 0 {
		rank := func(element string) int { return slices.Index([]string{"H", "C"}, element) }
		slices.SortStableFunc(elements, func(x, y string) int { return rank(y) - rank(x) })
	}
	var formula strings.Builder
	for _, element := range elements {
		formula.WriteString(element)
		if a[element] > 1 {
			formula.WriteString(strconv.Itoa(a[element]))
		}
	}
	return formula.String()
}

// MolarMassGMol is missing for no atoms, or for an element that is not listed.
func (a Atoms) MolarMassGMol() vle.Opt {
	mass := 0.0
	for _, element := range slices.Sorted(maps.Keys(a)) {
		if atomicWeights[element] == 0 {
			return vle.Opt{}
		}
		mass += atomicWeights[element] * float64(a[element])
	}
	return vle.Opt{V: vle.Tidy(mass), OK: mass > 0}
}
