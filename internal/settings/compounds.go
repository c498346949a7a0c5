package settings

import (
	"cmp"
	"errors"
	"strings"

	"congener/internal/vle"
)

// OwnCompound is a compound that the configuration defines, with constants as a paper prints them.
// All but its name is optional, and a number that is 0 counts as not given.
type OwnCompound struct {
	Name          string   `json:"name" yaml:"name"`
	CAS           string   `json:"cas,omitzero" yaml:"cas"`
	Synonyms      []string `json:"synonyms,omitzero" yaml:"synonyms"`
	Formula       string   `json:"formula,omitzero" yaml:"formula"`
	MolarMassGMol float64  `json:"molar_mass_g_mol,omitzero" yaml:"molar_mass_g_mol"`
	BoilingK      float64  `json:"tb_K,omitzero" yaml:"tb_K"`
	CriticalK     float64  `json:"tc_K,omitzero" yaml:"tc_K"`
	CriticalKPa   float64  `json:"pc_kPa,omitzero" yaml:"pc_kPa"`
	// Acentric is a pointer, since it may truly be 0 or negative.
	Acentric *float64 `json:"omega,omitzero" yaml:"omega"`
	R        float64  `json:"uniquac_r,omitzero" yaml:"uniquac_r"`
	Q        float64  `json:"uniquac_q,omitzero" yaml:"uniquac_q"`
	Source   string   `json:"source,omitzero" yaml:"source"`

	Antoine *Constants `json:"antoine,omitzero" yaml:"antoine"`
	DIPPR   *Constants `json:"dippr,omitzero" yaml:"dippr"`
}

// Constants are the coefficients of a vapor pressure, with their logarithm (Log) and their units (P and T):
//
//	Antoine   log P = A − B/(T + C)
//	DIPPR     log P = A + B/T + C ln T + D T^E
//
// Range is the lowest and the highest temperature, in the unit T.
type Constants struct {
	A     *float64  `json:"A" yaml:"A"`
	B     *float64  `json:"B" yaml:"B"`
	C     *float64  `json:"C,omitzero" yaml:"C"`
	D     float64   `json:"D,omitzero" sign:"any" yaml:"D"`
	E     float64   `json:"E,omitzero" sign:"any" yaml:"E"`
	Log   string    `json:"log,omitzero" yaml:"log"`
	P     string    `json:"P,omitzero" yaml:"P"`
	T     string    `json:"T,omitzero" yaml:"T"`
	Range []float64 `json:"range,omitzero" yaml:"range"`
}

func (c Constants) validate() error {
	if c.A == nil || c.B == nil {
		return errors.New("a vapor pressure needs A and B")
	}
	if c.Range != nil {
		if len(c.Range) != 2 || c.Range[0] >= c.Range[1] {
			return errors.New("give the range as [from, to], in the unit of T")
		}
	}
	return errors.Join(
		emptyOrOneOf("logarithm", c.Log, "ln", "log10"),
		checkUnit(c.P, vle.PressureUnits),
		checkUnit(c.T, vle.TemperatureUnits),
	)
}

func (c OwnCompound) validate() error {
	if strings.TrimSpace(c.Name) == "" {
		return errors.New("a compound needs a name")
	}
	if err := c.validateEquation(); err != nil {
		return err
	}
	if hasR, hasQ := c.R > 0, c.Q > 0; hasR != hasQ {
		return errors.New("give both uniquac_r and uniquac_q")
	}
	return nil
}

// validateEquation checks that the constants suit the form of equation under which they are given.
func (c OwnCompound) validateEquation() error {
	if a := c.Antoine; a != nil {
		switch {
		case c.DIPPR != nil:
			return errors.New("give antoine or dippr, not both")
		case a.Log == "" || a.P == "" || a.T == "" || a.C == nil: // Antoine constants have no usual units to assume
			return errors.New("antoine needs A, B and C with their logarithm and units, such as log: log10, P: mmHg, T: °C")
		case a.D != 0 || a.E != 0:
			return errors.New("antoine has no D or E; an extended equation may be written as dippr")
		}
	}
	if d := c.DIPPR; d != nil {
		kelvin := vle.TemperatureUnits[0]
		switch {
		case c.Printed().T != kelvin:
			return errors.New("dippr takes T in K")
		case d.D != 0 && d.E == 0:
			return errors.New("dippr has D but no E")
		}
	}
	return nil
}

// Constants returns the coefficients of whichever vapor pressure is given, or nil.
func (c *OwnCompound) Constants() *Constants { return cmp.Or(c.Antoine, c.DIPPR) }

// Printed returns the vapor pressure, or nil if none is given. What is not stated is as in DIPPR: ln, Pa and K.
func (c *OwnCompound) Printed() *vle.PrintedEquation {
	given := c.Constants()
	if given == nil {
		return nil
	}
	e := &vle.PrintedEquation{
		Antoine: c.Antoine != nil,
		Log10:   given.Log == "log10",
		A:       *given.A,
		B:       *given.B,
		D:       given.D,
		E:       given.E,
	}
	if given.C != nil {
		e.C = *given.C
	}
	e.P, _ = vle.FindUnit(cmp.Or(given.P, "Pa"), vle.PressureUnits) // the units have been validated
	e.T, _ = vle.FindUnit(cmp.Or(given.T, "K"), vle.TemperatureUnits)
	return e
}
