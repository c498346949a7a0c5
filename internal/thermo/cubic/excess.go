package cubic

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/thermo"
)

// Name names an equation of state.
type Name string

// The models whose mixing rule takes gE from UNIFAC, with the rounded constants of Vázquez da Silva and Barbosa (2004), J. Supercrit. Fluids.
const (
	PSRK        Name = "psrk" // Holderbaum and Gmehling (1991), doi:10.1016/0378-3812(91)85038-V
	LCVM        Name = "lcvm" // Boukouvalas et al. (1994), doi:10.1016/0378-3812(94)80043-X
	WongSandler Name = "ws"   // Wong and Sandler (1992), doi:10.1002/aic.690380505
)

// Names lists the predictive equations of state.
func Names() []Name { return []Name{PSRK, LCVM, WongSandler} }

const (
	// The predicted k12 of Wong-Sandler is computed once, at this temperature and x1 = 0.5.
	wongSandlerK = 273.15
	infiniteP    = 0.623 // −ln(√2 − 1)/√2, rounded
)

// ErrNoK12 means that a fluid has no liquid at zero pressure, from which Wong-Sandler's k12 is predicted.
var ErrNoK12 = errors.New("k12 of Wong-Sandler cannot be predicted: a component is too volatile at 273.15 K")

// Constants are what sets a model apart.
type Constants struct {
	Family
	OmegaA, OmegaB float64
	// KGamma and KSize multiply ln γ and the Flory-Huggins term in ᾱ.
	KGamma, KSize float64
}

// Constants returns the model's constants.
func (m Name) Constants() Constants {
	switch m {
	case PSRK:
		return Constants{SRK, 0.42747, 0.08664, -1 / 0.647, -1 / 0.647}
	case LCVM:
		return Constants{PR, 0.45724, 0.07780, -1 / 0.558, -1.213}
	case PengRobinson:
		return Constants{Family: PR, OmegaA: 0.45724, OmegaB: 0.07780}
	case WongSandler:
	}
	return Constants{PR, 0.45724, 0.07780, -1 / infiniteP, 0}
}

// Fluid is a pure compound in one model.
type Fluid struct {
	Critical
	// Coefficients are C1 to C3 of Mathias and Copeman or, for Wong-Sandler, m1 of Stryjek and
	// Vera. Without them, the temperature function is the generalized one in the acentric factor.
	Coefficients []float64 `json:"coefficients,omitzero"`
}

// TemperatureFunction returns a(T)/a(Tc).
func (f *Fluid) TemperatureFunction(model Name, t float64) float64 {
	var c [3]float64
	copy(c[:], f.Coefficients)
	w, root := f.Omega, math.Sqrt(t/f.TK)
	switch {
	case model == WongSandler:
		c = [3]float64{0.378893 + 1.4897153*w - 0.17131848*w*w + 0.0196554*w*w*w + c[0]*(1+root)*(0.7-t/f.TK)}
	case f.Coefficients == nil && model == PSRK:
		c[0] = 0.480 + 1.574*w - 0.176*w*w
	case f.Coefficients == nil:
		c[0] = 0.37464 + 1.54226*w - 0.26992*w*w
	case t > f.TK:
		c[1], c[2] = 0, 0
	}
	s := 1 - root
	value := 1 + s*(c[0]+s*(c[1]+s*c[2]))
	return value * value
}

// Binary is one of the models for a binary. Those with groups are:
//
//	ᾱi = αi + KGamma ln γi + KSize (ln(b/bi) + bi/b − 1)     α = Σ xi ᾱi
//	PSRK, LCVM:    b = Σ xi bi
//	Wong-Sandler:  b = Σ xi xj Bij/(1 − α)     Bii = bi (1 − αi)     B12 = (B11 + B22)(1 − k12)/2
type Binary struct {
	Model  Name           `json:"model"`
	Fluids [2]Fluid       `json:"fluids"`
	Groups *thermo.Groups `json:"groups"`
	// Pair takes the place of Groups in PengRobinson.
	Pair *Pair `json:"pair,omitzero"`
}

// Validate checks that a stored model can be evaluated.
func (p *Binary) Validate() error {
	if p.Model == PengRobinson && p.Pair != nil {
		return nil
	}
	if p.Model != PSRK && p.Model != LCVM && p.Model != WongSandler || p.Groups == nil || len(p.Groups.Molecules) != 2 {
		return fmt.Errorf("the model %q is unknown or lacks its groups", p.Model)
	}
	return nil
}

// WithGasPair returns the model with new interactions between its first main group and another, if it has that one.
func (p *Binary) WithGasPair(group int, pair [2]thermo.Interaction) *Binary {
	m, changed, groups := p.Groups.Index(group), *p, *p.Groups
	if m < 0 {
		return p
	}
	rows := slices.Clone(groups.Interactions)
	rows[0], rows[m] = slices.Clone(rows[0]), slices.Clone(rows[m])
	rows[0][m], rows[m][0] = pair[0], pair[1]
	groups.Interactions, changed.Groups = rows, &groups
	return &changed
}

type excessRule struct {
	Constants
	groups   *thermo.GroupsAt
	b, alpha [2]float64
	// virial holds B11, B22 and B12 of Wong-Sandler, and is zero for a linear b.
	virial [3]float64
}

// pure returns b and α of each fluid.
func (p *Binary) pure(c Constants, t float64) (b, alpha [2]float64) {
	for i := range p.Fluids {
		f := &p.Fluids[i]
		b[i], alpha[i] = c.OmegaB*R*f.TK/f.PPa, c.OmegaA/c.OmegaB*f.TemperatureFunction(p.Model, t)*f.TK/t
	}
	return b, alpha
}

func (p *Binary) rule(c Constants, t float64) *excessRule {
	r := &excessRule{Constants: c, groups: p.Groups.At(t)}
	r.b, r.alpha = p.pure(c, t)
	return r
}

// At returns the equation of state at t.
func (p *Binary) At(t float64) (*Isotherm, error) { return p.With(p.Model.Constants(), t) }

// With is At with other constants than the model's own.
func (p *Binary) With(c Constants, t float64) (*Isotherm, error) {
	if p.Model == PengRobinson {
		b, alpha := p.pure(c, t)
		return &Isotherm{Family: c.Family, TK: t, Rule: newVanDerWaals(b, alpha, p.Pair, t)}, nil
	}
	r := p.rule(c, t)
	if p.Model == WongSandler {
		k12, err := p.K12()
		if err != nil {
			return nil, err
		}
		r.virial = [3]float64{r.b[0] * (1 - r.alpha[0]), r.b[1] * (1 - r.alpha[1])}
		r.virial[2] = (r.virial[0] + r.virial[1]) * (1 - k12) / 2
	}
	return &Isotherm{Family: c.Family, TK: t, Rule: r}, nil
}

// K12 returns the k12 with which Wong-Sandler gives back UNIFAC's gE at zero pressure (the paper's eqs 21-23).
func (p *Binary) K12() (float64, error) {
	r := p.rule(p.Model.Constants(), wongSandlerK)
	q := func(alpha float64) float64 {
		s, d := r.C1+r.C2, r.C1-r.C2
		u := (alpha - s - math.Sqrt(alpha*alpha-2*alpha*(2+s)+d*d)) / 2 // NaN below α = 6.828
		return -math.Log(u-1) - alpha/d*math.Log((u+r.C1)/(u+r.C2)) + infiniteP*alpha
	}
	alpha := r.Mix(Of(0.5)).Alpha
	b := math.Sqrt(r.b[0]*r.b[1]) * math.Exp(q(alpha)-(q(r.alpha[0])+q(r.alpha[1]))/2)
	pure := r.b[0]*(1-r.alpha[0]) + r.b[1]*(1-r.alpha[1])
	k12 := (pure/2 - (1-alpha)*b) / (pure / 4)
	if math.IsNaN(k12) {
		return 0, ErrNoK12
	}
	return k12, nil
}

func (r *excessRule) Mix(x Composition) Mix {
	var lnGamma [2]float64
	r.groups.LnGamma(x[:], lnGamma[:])
	m := Mix{B: x[0]*r.b[0] + x[1]*r.b[1], BBar: r.b}
	for i := range 2 {
		m.AlphaBar[i] = r.alpha[i] + r.KGamma*lnGamma[i]
		if r.KSize != 0 {
			m.AlphaBar[i] += r.KSize * (math.Log(m.B/r.b[i]) + r.b[i]/m.B - 1)
		}
		m.Alpha += x[i] * m.AlphaBar[i]
	}
	if r.virial == [3]float64{} {
		return m
	}
	rows, mean := quadratic(x, r.virial[0], r.virial[1], r.virial[2])
	m.B = mean / (1 - m.Alpha)
	if !(m.B > 0) {
		m.B = math.NaN()
	}
	for i := range 2 {
		m.BBar[i] = (2*rows[i] - m.B*(1-m.AlphaBar[i])) / (1 - m.Alpha)
	}
	return m
}
