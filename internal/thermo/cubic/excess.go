package cubic

import (
	"errors"
	"math"

	"congener/internal/thermo"
)

// The models whose mixing rule takes gE from UNIFAC. Their parameters are the Groups of a Binary, and its Constants:
//
//	ᾱi = αi + KGamma ln γi + KSize (ln(b/bi) + bi/b − 1)     α = Σ xi ᾱi
//	PSRK, LCVM:    b = Σ xi bi
//	Wong-Sandler:  b = Σ xi xj Bij/(1 − α)     Bii = bi (1 − αi)     B12 = (B11 + B22)(1 − k12)/2
const (
	PSRK        Name = "psrk" // Holderbaum and Gmehling (1991), doi:10.1016/0378-3812(91)85038-V
	LCVM        Name = "lcvm" // Boukouvalas et al. (1994), doi:10.1016/0378-3812(94)80043-X
	WongSandler Name = "ws"   // Wong and Sandler (1992), doi:10.1002/aic.690380505
)

const (
	// wongSandlerK is the one temperature at which Wong-Sandler's k12 is predicted, for use at every other.
	wongSandlerK = 273.15
	// infinitePressureFactor links α to the excess Helmholtz energy of the Peng-Robinson equation at infinite
	// pressure. It is −ln(√2 − 1)/√2, rounded.
	infinitePressureFactor = 0.623
)

// ErrNoK12 means that a fluid has no liquid at zero pressure, from which Wong-Sandler's k12 is predicted.
var ErrNoK12 = errors.New("k12 of Wong-Sandler cannot be predicted: a component is too volatile at 273.15 K")

// excessRule is the Rule of PSRK, LCVM and Wong-Sandler.
type excessRule struct {
	Constants
	groups   *thermo.GroupsAt
	b, alpha [2]float64 // of the pure fluids
	// virial is Wong-Sandler's alone. While it is zero, b is linear in x.
	virial secondVirials
}

// secondVirials holds the second virial coefficients from which Wong-Sandler's rule takes b.
type secondVirials struct{ b11, b22, b12 float64 }

// newExcessRule returns the rule at t, with b linear in x.
func (p *Binary) newExcessRule(c Constants, t float64) *excessRule {
	r := &excessRule{Constants: c, groups: p.Groups.At(t)}
	r.b, r.alpha = p.pureParameters(c, t)
	return r
}

// secondVirials returns the coefficients of the rule's fluids for a given k12.
func (r *excessRule) secondVirials(k12 float64) secondVirials {
	b11 := r.b[0] * (1 - r.alpha[0])
	b22 := r.b[1] * (1 - r.alpha[1])
	return secondVirials{b11: b11, b22: b22, b12: (b11 + b22) * (1 - k12) / 2}
}

// K12 returns the k12 with which Wong-Sandler gives back UNIFAC's gE at zero pressure, 273.15 K and x1 = 0.5.
// Vázquez da Silva and Barbosa (2004), J. Supercrit. Fluids, eqs 21-23.
func (p *Binary) K12() (float64, error) {
	// The mixture's α does not depend on k12.
	r := p.newExcessRule(p.Model.Constants(), wongSandlerK)
	alpha := r.Mix(Of(0.5)).Alpha

	// So gE at zero pressure fixes the mixture's b.
	meanOfPure := (r.zeroPressureTerm(r.alpha[0]) + r.zeroPressureTerm(r.alpha[1])) / 2
	b := math.Sqrt(r.b[0]*r.b[1]) * math.Exp(r.zeroPressureTerm(alpha)-meanOfPure)

	// At x1 = 0.5 the rule is (1 − α) b = (B11 + B22)(2 − k12)/4.
	virial := r.secondVirials(0)
	sumOfPure := virial.b11 + virial.b22
	k12 := (sumOfPure/2 - (1-alpha)*b) / (sumOfPure / 4)
	if math.IsNaN(k12) {
		return 0, ErrNoK12
	}
	return k12, nil
}

// zeroPressureTerm is q(α) of the paper that K12 cites: the part of a liquid's ln fugacity at zero pressure that
// depends on α, less the part at infinite pressure. It is NaN where there is no such liquid, below α = 6.828.
func (f Family) zeroPressureTerm(alpha float64) float64 {
	sum, difference := f.C1+f.C2, f.C1-f.C2
	volume := (alpha - sum - math.Sqrt(alpha*alpha-2*alpha*(2+sum)+difference*difference)) / 2 // v/b
	return -math.Log(volume-1) - alpha/difference*math.Log((volume+f.C1)/(volume+f.C2)) + infinitePressureFactor*alpha
}

// Mix implements Rule.
func (r *excessRule) Mix(x Composition) Mix {
	var lnGamma [2]float64
	r.groups.LnGamma(x[:], lnGamma[:])
	m := Mix{B: x[0]*r.b[0] + x[1]*r.b[1], BBar: r.b}
	for i := range 2 {
		m.AlphaBar[i] = r.alpha[i] + r.KGamma*lnGamma[i]
		if r.KSize != 0 { // saves Wong-Sandler a logarithm
			m.AlphaBar[i] += r.KSize * (math.Log(m.B/r.b[i]) + r.b[i]/m.B - 1)
		}
		m.Alpha += x[i] * m.AlphaBar[i]
	}
	if r.virial == (secondVirials{}) {
		return m
	}

	// Wong-Sandler replaces the linear b by the one that keeps the second virial coefficient quadratic in x.
	rows, mixtureVirial := quadratic(x, r.virial.b11, r.virial.b22, r.virial.b12)
	m.B = mixtureVirial / (1 - m.Alpha)
	if m.B <= 0 {
		m.B = math.NaN()
	}
	for i := range 2 {
		m.BBar[i] = (2*rows[i] - m.B*(1-m.AlphaBar[i])) / (1 - m.Alpha)
	}
	return m
}
