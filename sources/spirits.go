package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"congener/internal/alcohol"
	"congener/internal/vle"
)

// mostTraceGramsPerLiter is as far as a solute can be left out of a spirit's density.
const mostTraceGramsPerLiter = 50

var (
	concentrationUnit = regexp.MustCompile(`(^|[^\pL])(mg|[μu]g|g)(?:[ _]?(?:/|per)[ _]?|[ _.·*])(100 ?ml|hl|l|dm\^?3)(?: ?\^?-1)?` +
		`([ _]?\(?(?:of |d')?(?:a\.? ?a|p\.?a|a\.?p|r\.?a|(?:pure |absolute |anhydrous )alcohol|(?:pure|absolute|anhydrous) ethanol|alcohol)\.?)?($|[^\pL])`)
	// at20 is the temperature at which a volume is counted.
	at20        = regexp.MustCompile(`(?i)(?:\b(?:at|a|in)\b|à|@)? ?\(?(?:t ?= ?)?\b20(?:[.,]0)? ?°? ?c\b\)?`)
	volumeWord  = regexp.MustCompile(`vol|abv`)
	gramsOfUnit = map[string]float64{"g": 1, "mg": 1e-3, "μg": 1e-6, "ug": 1e-6}
	litersOf    = map[string]float64{"100ml": 0.1, "hl": 100, "l": 1, "dm3": 1, "dm^3": 1}
)

// cutDistillersUnit takes a unit such as mg/L or g/hL AA out of a header, and the 20 °C that go with a volume.
func (c *column) cutDistillersUnit(header string) string {
	m := concentrationUnit.FindStringSubmatch(header)
	if m == nil && !volumeWord.MatchString(header) {
		return header
	}
	if m != nil {
		volume := strings.ReplaceAll(m[3], " ", "")
		c.unit = vle.Unit{Name: m[2] + "/" + strings.ReplaceAll(volume, "l", "L"), Factor: gramsOfUnit[m[2]] / litersOf[volume]}
		c.basis = perLiter
		if m[4] != "" || volume == "hl" {
			c.basis = perAlcohol
		}
		if m[4] == "" && volume == "hl" {
			c.assumed = "a hectoliter is taken to be of pure alcohol, as is usual for spirits; write g/hL AA to confirm, or give mg/L"
		}
		header = strings.Replace(header, m[0], m[1]+" "+m[5], 1)
	}
	return at20.ReplaceAllString(header, " ")
}

// settleStrength completes a header such as "ABV" or "alcohol (% vol)", which can only be of ethanol.
func (c *column) settleStrength(words []string) {
	abv, alcohol := slices.Contains(words, "abv"), slices.Contains(words, "alcohol") && c.compound == ""
	if abv && c.unit.Name == "" && c.quantity.fraction() {
		c.unit = percent
	}
	switch {
	case c.basis.ofDistillers() && c.quantity != unknown && !c.quantity.fraction():
		c.doubt = "a volume does not suit it"
	case (abv || alcohol) && c.basis == byVolume && c.index < 0:
		c.compound = cmp.Or(c.compound, "ethanol")
	case alcohol && c.basis != byVolume:
		c.doubt = cmp.Or(c.doubt, `"alcohol" does not say which one`)
	}
}

// spirit is the places of ethanol, water and a solute among a row's components; -1 for one that is not there.
type spirit struct {
	ethanol, water, solute int
	// soluteGMol is 0 if it is not known.
	soluteGMol float64
}

func (t *table) spiritOf(components []string) (spirit, error) {
	s := spirit{ethanol: -1, water: -1, solute: -1}
	for i, name := range components {
		switch c := t.compound(name); {
		case c != nil && c.CAS == vle.EthanolCAS:
			s.ethanol = i
		case c != nil && c.CAS == vle.WaterCAS:
			s.water = i
		case s.solute >= 0:
			return s, errNoSpirit
		case c == nil:
			s.solute = i
		default:
			s.solute, s.soluteGMol = i, c.MolarMassGMol.V
		}
	}
	return s, nil
}

var errNoSpirit = errors.New("volumes can be converted only for ethanol + water, with at most a trace solute; give mole or mass fractions")

// checkBasis says why a component cannot be counted in that way.
func (s spirit) checkBasis(component int, b basis) error {
	switch {
	case b == byVolume && (s.ethanol < 0 || s.water < 0):
		return errNoSpirit
	case b == byVolume && component != s.ethanol:
		return fmt.Errorf("%% vol can only be that of ethanol, which is component %d", s.ethanol+1)
	case b.concentration() && component != s.solute, b == perAlcohol && s.ethanol < 0:
		return errors.New("a concentration can only be that of a trace solute in ethanol + water")
	}
	return nil
}

// bases holds how each fraction of a phase is counted.
type bases [vle.MaxComponents]basis

func (b *bases) ofDistillers() bool { return slices.ContainsFunc(b[:], basis.ofDistillers) }

// convertSpirits turns a row's distillers' units into mole fractions.
func (t *table) convertSpirits(r *vle.Reading, liquid, vapor *bases) error {
	if !liquid.ofDistillers() && !vapor.ofDistillers() || r.Components == nil {
		return nil
	}
	s, err := t.spiritOf(r.Components)
	if err != nil {
		return err
	}
	// Counted against ethanol, the solute needs no strength of the vapor to give its relative volatility.
	if i := s.solute; i >= 0 && s.ethanol >= 0 && liquid[i] == perAlcohol && vapor[i] == perAlcohol && !r.Y[s.ethanol].OK && r.X[i].Or(0) > 0 {
		x, y := r.X[i], r.Y[i]
		r.Alpha12, r.Y[i], vapor[i] = vle.Exact(y.V/x.V), vle.Measure{}, ""
		if x.U.OK && y.U.OK {
			r.Alpha12.U = vle.Some(r.Alpha12.V * math.Hypot(x.U.V/x.V, y.U.V/y.V))
		}
	}
	if liquid.ofDistillers() {
		r.MassX, err = s.toFractions(&r.X, liquid)
	}
	if vapor.ofDistillers() && err == nil {
		r.MassY, err = s.toFractions(&r.Y, vapor)
	}
	return err
}

// toFractions gives mole fractions; or mass fractions, if the solute is counted by its mass and has no molar mass.
func (s spirit) toFractions(f *vle.Fractions, stated *bases) (byWeight bool, err error) {
	if s.solute < 0 || s.soluteGMol > 0 || !stated[s.solute].concentration() && stated[s.solute] != byMass {
		return false, s.toMoleFractions(f, stated)
	}
	// With a molar mass of 1 g/mol, the solute's mole fraction over the solvent's molar mass is its mass fraction.
	s.soluteGMol = 1
	if err := s.toMoleFractions(f, stated); err != nil {
		return false, err
	}
	var solvent alcohol.Spirit
	switch {
	case s.water < 0:
		solvent = alcohol.Ethanol
	case s.ethanol >= 0:
		share := &f[s.ethanol]
		solvent = alcohol.FromMoleFraction(share.V)
		share.U.V *= alcohol.Ethanol.MolarMassGMol() * alcohol.Spirit(0).MolarMassGMol() / (solvent.MolarMassGMol() * solvent.MolarMassGMol())
		share.V = float64(solvent)
	}
	f[s.solute].V, f[s.solute].U.V = f[s.solute].V/solvent.MolarMassGMol(), f[s.solute].U.V/solvent.MolarMassGMol()
	return true, nil
}

func (s spirit) toMoleFractions(f *vle.Fractions, stated *bases) error {
	for i, b := range stated {
		if err := s.checkBasis(i, b); err != nil {
			return err
		}
	}
	var solvent alcohol.Spirit
	switch {
	case s.ethanol < 0:
	case s.water < 0:
		solvent, f[s.ethanol] = alcohol.Ethanol, vle.Measure{}
	case !f[s.ethanol].OK:
		return errors.New("a concentration cannot be converted without the ethanol of the same phase")
	case f[s.ethanol].V < 0 || f[s.ethanol].V > 1:
		return fmt.Errorf("the ethanol's share of %g%% is impossible", vle.Tidy(100*f[s.ethanol].V))
	default:
		solvent = convertEthanol(&f[s.ethanol], stated[s.ethanol])
	}
	if s.water >= 0 {
		f[s.water] = vle.Measure{} // it follows by difference
	}
	if s.solute < 0 || !f[s.solute].OK {
		return nil
	}
	trace, factor := &f[s.solute], 1.0
	switch stated[s.solute] {
	case byMass:
		factor = solvent.MolarMassGMol() / s.soluteGMol
	case perLiter, perAlcohol:
		if stated[s.solute] == perAlcohol {
			factor = solvent.Strength()
		}
		if trace.V*factor > mostTraceGramsPerLiter {
			return fmt.Errorf("%.3g g/L is no trace, and cannot be converted without the mixture's density", trace.V*factor)
		}
		factor = solvent.TraceMoleFraction(factor, s.soluteGMol)
	default:
	}
	trace.V, trace.U.V = trace.V*factor, trace.U.V*factor
	return nil
}

// convertEthanol makes ethanol's share a mole fraction, and returns the spirit.
func convertEthanol(share *vle.Measure, stated basis) alcohol.Spirit {
	spiritAt := alcohol.FromMoleFraction
	switch stated {
	case byVolume:
		spiritAt = alcohol.FromStrength
	case byMass:
		spiritAt = func(w float64) alcohol.Spirit { return alcohol.Spirit(w) }
	default:
	}
	solvent, step := spiritAt(share.V), math.Copysign(1e-6, 0.5-share.V)
	share.U.V *= (spiritAt(share.V+step).MoleFraction() - solvent.MoleFraction()) / step
	share.V = vle.Tidy(solvent.MoleFraction())
	return solvent
}
