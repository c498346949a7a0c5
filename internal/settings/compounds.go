package settings

import (
	"cmp"
	"errors"
	"strings"

	"congener/internal/vle"
)

// OwnCompound is a compound as a paper prints it. All but its name is optional.
type OwnCompound struct {
	Name          string   `json:"name" yaml:"name"`
	CAS           string   `json:"cas,omitzero" yaml:"cas"`
	Synonyms      []string `json:"synonyms,omitzero" yaml:"synonyms"`
	Formula       string   `json:"formula,omitzero" yaml:"formula"`
	MolarMassGMol float64  `json:"molar_mass_g_mol,omitzero" yaml:"molar_mass_g_mol"`
	BoilingK      float64  `json:"tb_K,omitzero" yaml:"tb_K"`
	CriticalK     float64  `json:"tc_K,omitzero" yaml:"tc_K"`
	CriticalKPa   float64  `json:"pc_kPa,omitzero" yaml:"pc_kPa"`
	Acentric      *float64 `json:"omega,omitzero" yaml:"omega"`
	R             float64  `json:"uniquac_r,omitzero" yaml:"uniquac_r"`
	Q             float64  `json:"uniquac_q,omitzero" yaml:"uniquac_q"`
	Source        string   `json:"source,omitzero" yaml:"source"`

	Antoine *Constants `json:"antoine,omitzero" yaml:"antoine"`
	DIPPR   *Constants `json:"dippr,omitzero" yaml:"dippr"`
}

// Constants are those of a vapor pressure, with their logarithm and units. Range is in the unit of T.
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
	if c.Range != nil && (len(c.Range) != 2 || c.Range[0] >= c.Range[1]) {
		return errors.New("give the range as [from, to], in the unit of T")
	}
	return errors.Join(oneOf("logarithm", cmp.Or(c.Log, "ln"), "ln", "log10"), checkUnit(c.P, vle.PressureUnits), checkUnit(c.T, vle.TemperatureUnits))
}

func (c OwnCompound) validate() error {
	switch a := c.Antoine; {
	case strings.TrimSpace(c.Name) == "":
		return errors.New("a compound needs a name")
	case a != nil && c.DIPPR != nil:
		return errors.New("give antoine or dippr, not both")
	case a != nil && (a.Log == "" || a.P == "" || a.T == "" || a.C == nil):
		return errors.New("antoine needs A, B and C with their logarithm and units, such as log: log10, P: mmHg, T: °C")
	case a != nil && (a.D != 0 || a.E != 0):
		return errors.New("antoine has no D or E; an extended equation may be written as dippr")
	case c.DIPPR != nil && c.Printed().T != vle.TemperatureUnits[0]:
		return errors.New("dippr takes T in K")
	case c.DIPPR != nil && c.DIPPR.D != 0 && c.DIPPR.E == 0:
		return errors.New("dippr has D but no E")
	case (c.R > 0) != (c.Q > 0):
		return errors.New("give both uniquac_r and uniquac_q")
	}
	return nil
}

// Constants returns whichever equation is given, or nil.
func (c *OwnCompound) Constants() *Constants { return cmp.Or(c.Antoine, c.DIPPR) }

// Printed returns the vapor pressure, or nil if none is given. DIPPR's own conventions are the default.
func (c *OwnCompound) Printed() *vle.PrintedEquation {
	given := c.Constants()
	if given == nil {
		return nil
	}
	e := &vle.PrintedEquation{Antoine: c.Antoine != nil, Log10: given.Log == "log10", A: *given.A, B: *given.B, C: *cmp.Or(given.C, new(0.0)), D: given.D, E: given.E}
	e.P, _ = vle.FindUnit(cmp.Or(given.P, "Pa"), vle.PressureUnits) // the units have been validated
	e.T, _ = vle.FindUnit(cmp.Or(given.T, "K"), vle.TemperatureUnits)
	return e
}
