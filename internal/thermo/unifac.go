package thermo

import (
	"math"
	"slices"
)

// The predictive models. They have no parameters to fit: a Liquid of one holds Groups.
const (
	UNIFAC         Model = "unifac"
	UNIFACDortmund Model = "unifac-dortmund"
)

// PredictiveModels lists the models that predict γ from the groups of each molecule.
func PredictiveModels() []Model { return []Model{UNIFAC, UNIFACDortmund} }

// lowestLnPsi keeps ψ above zero: some published energies are so large that it would underflow.
const lowestLnPsi = -600

// Interaction is the energy of an ordered pair of main groups, in K: A + B T + C T².
type Interaction struct {
	A float64 `json:"a"`
	B float64 `json:"b,omitzero"`
	C float64 `json:"c,omitzero"`
}

// Molecule is a compound as UNIFAC sees it.
type Molecule struct {
	// R is Σ ν R of the molecule's subgroups.
	R float64 `json:"r"`
	// Areas holds Σ ν Q of the molecule's subgroups in each main group, in the order of Groups.Main.
	Areas []float64 `json:"areas"`
}

// Groups is UNIFAC for one mixture. Subgroups of one main group share their
// interactions, so the residual part needs only the main groups:
//
//	ln γi = 1 − V′i + ln V′i − 5 qi (1 − Vi/Fi + ln(Vi/Fi)) + Σm areaim (fm − fm in pure i)
//	fm = 1 − ln Σk θk ψkm − Σn θn ψmn/Σk θk ψkn     ψmn = exp(−(A + B T + C T²)/T)
//
// Here θ is a main group's area fraction, and Vi and Fi are those of UNIQUAC. V′i is Vi, except that the Dortmund
// form takes r to the power 3/4. Fredenslund, Jones and Prausnitz (1975), doi:10.1002/aic.690210607; the Dortmund
// form is that of Weidlich and Gmehling (1987), doi:10.1021/ie00067a018.
type Groups struct {
	Dortmund     bool            `json:"dortmund,omitzero"`
	Main         []MainGroup     `json:"main_groups"`
	Molecules    []Molecule      `json:"molecules"`
	Interactions [][]Interaction `json:"interactions"` // [m][n]
}

// MainGroup identifies a main group within its table.
type MainGroup struct {
	ID   int    `json:"id"`
	Name string `json:"name"`
}

// Index returns the place in Main of the main group with this ID, or −1 if the mixture lacks it.
func (g *Groups) Index(id int) int {
	return slices.IndexFunc(g.Main, func(m MainGroup) bool { return m.ID == id })
}

// GroupsAt is Groups at one temperature.
type GroupsAt struct {
	*Groups
	// psi holds ψmn, row by row.
	psi []float64
	// sizes holds each molecule's r and q. QPrime, for which UNIFAC has no use, holds the volume in V′: r or r^(3/4).
	sizes []Size
	// pureResidual holds each molecule's Σm areaim fm in its own pure liquid.
	pureResidual []float64
}

// At does the work that depends on temperature alone.
func (g *Groups) At(t float64) *GroupsAt {
	n := len(g.Main)
	at := &GroupsAt{
		Groups:       g,
		psi:          make([]float64, n*n),
		sizes:        make([]Size, len(g.Molecules)),
		pureResidual: make([]float64, len(g.Molecules)),
	}
	for m, row := range g.Interactions {
		for k, energy := range row {
			lnPsi := -(energy.A/t + energy.B + energy.C*t)
			at.psi[m*n+k] = Exp(max(lnPsi, lowestLnPsi))
		}
	}

	// Each pure liquid is a mixture of groups too, and is the reference that makes its own γ 1.
	var buffer [16]float64
	memory := scratch(buffer[:], 2*n)
	areaFractions, terms := memory[:n], memory[n:]
	for i, molecule := range g.Molecules {
		size := g.sizeOf(molecule)
		for m, area := range molecule.Areas {
			areaFractions[m] = area / size.Q
		}
		at.groupTerms(areaFractions, terms)
		at.sizes[i] = size
		at.pureResidual[i] = dot(molecule.Areas, terms)
	}
	return at
}

// sizeOf returns a molecule's entry of GroupsAt.sizes.
func (g *Groups) sizeOf(molecule Molecule) Size {
	size := Size{R: molecule.R, QPrime: molecule.R}
	if g.Dortmund {
		size.QPrime = math.Sqrt(molecule.R * math.Sqrt(molecule.R))
	}
	for _, area := range molecule.Areas {
		size.Q += area
	}
	return size
}

// groupTerms writes fm of each main group into out.
func (g *GroupsAt) groupTerms(areaFractions, out []float64) {
	localTerms(areaFractions, out, func(guest, host int) float64 { return g.psi[guest*len(areaFractions)+host] })
}

// LnGamma writes ln γ at x into out.
func (g *GroupsAt) LnGamma(x, out []float64) {
	n := len(g.Main)
	mean := meanSize(g.sizes, x...)

	// The residual part sees the liquid as a mixture of groups.
	var buffer [16]float64
	memory := scratch(buffer[:], 2*n)
	areaFractions, terms := memory[:n], memory[n:]
	for i, molecule := range g.Molecules {
		for m, area := range molecule.Areas {
			areaFractions[m] += x[i] * area / mean.Q
		}
	}
	g.groupTerms(areaFractions, terms)

	for i, size := range g.sizes {
		volumeRatio := size.QPrime / mean.QPrime // V′i
		out[i] = combinatorial(size, mean, volumeRatio) + dot(g.Molecules[i].Areas, terms) - g.pureResidual[i]
	}
}
