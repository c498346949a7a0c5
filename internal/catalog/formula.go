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

// atomicWeights are the conventional ones of IUPAC, in g/mol, for the elements of volatile compounds. D is deuterium.
var atomicWeights = map[string]float64{
	"H": 1.008, "D": 2.0141, "He": 4.0026,
	"Li": 6.94, "B": 10.81, "C": 12.011, "N": 14.007, "O": 15.999, "F": 18.998, "Ne": 20.180,
	"Na": 22.990, "Mg": 24.305, "Al": 26.982, "Si": 28.085, "P": 30.974, "S": 32.06, "Cl": 35.45, "Ar": 39.95,
	"K": 39.098, "Ca": 40.078, "Ti": 47.867, "Ge": 72.630, "As": 74.922, "Se": 78.971, "Br": 79.904, "Kr": 83.798,
	"Sn": 118.71, "I": 126.90, "Xe": 131.29,
	"Hg": 200.59,
}

// formulaToken matches an element or a bracket at the start of a formula, and the count that may follow it.
var formulaToken = regexp.MustCompile(`^([A-Z][a-z]?|[()])(\d{0,4})`)

// deepestBrackets bounds their nesting, which guards the product of their counts against overflow.
const deepestBrackets = 3

// Atoms counts the atoms of a formula, by element.
type Atoms map[string]int

// ParseFormula reads a molecular or a condensed formula, such as CH3(CH2)2OH. It returns nil for any other text.
// It does not check that the elements exist.
func ParseFormula(formula string) Atoms {
	// The stack holds the atoms of the whole formula, and then those within each bracket that is open.
	stack := []Atoms{{}}
	for formula != "" {
		depth := len(stack) - 1
		match := formulaToken.FindStringSubmatch(formula)
		if match == nil || depth > deepestBrackets {
			return nil
		}
		formula = formula[len(match[0]):]
		count, _ := strconv.Atoi(cmp.Or(match[2], "1")) // the pattern allows only digits
		switch symbol := match[1]; symbol {
		case "(":
			stack = append(stack, Atoms{})
		case ")":
			if depth == 0 {
				return nil
			}
			for element, n := range stack[depth] {
				stack[depth-1][element] += n * count
			}
			stack = stack[:depth]
		default:
			stack[depth][symbol] += count
		}
	}
	if len(stack) > 1 || len(stack[0]) == 0 {
		return nil
	}
	return stack[0]
}

// Hill writes the formula in Hill's order: alphabetical, but with C and then H first if there is carbon.
func (a Atoms) Hill() string {
	elements := slices.Sorted(maps.Keys(a))
	if a["C"] > 0 {
		priority := map[string]int{"C": 2, "H": 1}
		slices.SortStableFunc(elements, func(x, y string) int { return priority[y] - priority[x] })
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

// MolarMassGMol returns the molar mass. It is missing if there are no atoms, or if an element is not in atomicWeights.
func (a Atoms) MolarMassGMol() vle.Opt {
	mass := 0.0
	// A fixed order gives the same rounding in every run.
	for _, element := range slices.Sorted(maps.Keys(a)) {
		if atomicWeights[element] == 0 {
			return vle.Opt{}
		}
		mass += atomicWeights[element] * float64(a[element])
	}
	return vle.Opt{V: vle.Tidy(mass), OK: mass > 0}
}
