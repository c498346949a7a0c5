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

// PredictiveModels lists them.
func PredictiveModels() []Model { return []Model{UNIFAC, UNIFACDortmund} }

// Interaction is the energy of an ordered pair of main groups, in K: A + B T + C T².
type Interaction struct {
	A float64 `json:"a"`
	B float64 `json:"b,omitzero"`
	C float64 `json:"c,omitzero"`
}

// Molecule is a compound as UNIFAC sees it.
type Molecule struct {
	R float64 `json:"r"`
	// Areas holds Σ ν Q of the molecule's subgroups in each main group.
	Areas []float64 `json:"areas"`
}

// Groups is UNIFAC for one mixture. Subgroups of one main group share their
// interactions, so the residual part needs only the main groups:
//
//	ln γi = 1 − V′i + ln V′i − 5 qi (1 − Vi/Fi + ln(Vi/Fi)) + Σm areaim (fm − fm in pure i)
//	fm = 1 − ln Σk θk ψkm − Σn θn ψmn/Σk θk ψkn     ψmn = exp(−(A + B T + C T²)/T)
//
// Fredenslund, Jones and Prausnitz (1975), doi:10.1002/aic.690210607. The Dortmund form, whose
// V′ uses r to the power 3/4, is that of Weidlich and Gmehling (1987), doi:10.1021/ie00067a018.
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

// Index returns the place of a main group, or −1.
func (g *Groups) Index(id int) int {
	return slices.IndexFunc(g.Main, func(m MainGroup) bool { return m.ID == id })
}

// GroupsAt is Groups at one temperature.
type GroupsAt struct {
	*Groups
	psi   []float64
	sizes []Size // with r, or r to the power 3/4, in the place of q′
	pure  []float64
}

// At does the work that depends on temperature alone.
func (g *Groups) At(t float64) *GroupsAt {
	n := len(g.Main)
	at := &GroupsAt{Groups: g, psi: make([]float64, n*n), sizes: make([]Size, len(g.Molecules)), pure: make([]float64, len(g.Molecules))}
	for m, row := range g.Interactions {
		for k, e := range row {
			// Some published energies are so large that ψ would underflow.
			at.psi[m*n+k] = Exp(max(-(e.A/t + e.B + e.C*t), -600))
		}
	}
	var buffer [16]float64
	work := scratch(buffer[:], 2*n)
	for i, molecule := range g.Molecules {
		size := &at.sizes[i]
		size.R, size.QPrime = molecule.R, molecule.R
		if g.Dortmund {
			size.QPrime = math.Sqrt(molecule.R * math.Sqrt(molecule.R))
		}
		for _, area := range molecule.Areas {
			size.Q += area
		}
		for m, area := range molecule.Areas {
			work[m] = area / size.Q
		}
		at.terms(work[:n], work[n:])
		at.pure[i] = dot(molecule.Areas, work[n:])
	}
	return at
}

func (g *GroupsAt) terms(shares, out []float64) {
	localTerms(shares, out, func(guest, host int) float64 { return g.psi[guest*len(shares)+host] })
}

// LnGamma writes ln γ at x into out.
func (g *GroupsAt) LnGamma(x, out []float64) {
	var buffer [16]float64
	n, mean := len(g.Main), meanSize(g.sizes, x...)
	work := scratch(buffer[:], 2*n)
	for i, molecule := range g.Molecules {
		for m, area := range molecule.Areas {
			work[m] += x[i] * area / mean.Q
		}
	}
	g.terms(work[:n], work[n:])
	for i, size := range g.sizes {
		out[i] = combinatorial(size, mean, size.QPrime/mean.QPrime) + dot(g.Molecules[i].Areas, work[n:]) - g.pure[i]
	}
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}
