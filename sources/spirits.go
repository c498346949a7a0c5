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

const (
	// mostTraceGramsPerLiter is as far as a solute can be left out of a spirit's density.
	mostTraceGramsPerLiter = 50
	// slopeStep is the step in ethanol's share by which its uncertainty is carried into the mole fraction.
	slopeStep = 1e-6

	// pureWater is the spirit with no ethanol.
	pureWater alcohol.Spirit = 0
)

var (
	// concentrationUnit matches such as "mg/l" and "g/hl aa". Its groups are the character before, the mass, the volume,
	// any words for pure alcohol, and the character after.
	concentrationUnit = regexp.MustCompile(`(^|[^\pL])(mg|[μu]g|g)(?:[ _]?(?:/|per)[ _]?|[ _.·*])(100 ?ml|hl|l|dm\^?3)(?: ?\^?-1)?` +
		`([ _]?\(?(?:of |d')?(?:a\.? ?a|p\.?a|a\.?p|r\.?a|` +
		`(?:pure |absolute |anhydrous )alcohol|(?:pure|absolute|anhydrous) ethanol|alcohol)\.?)?($|[^\pL])`)
	// at20Celsius matches the only temperature at which a volume can be converted.
	at20Celsius = regexp.MustCompile(`(?i)(?:\b(?:at|a|in)\b|à|@)? ?\(?(?:t ?= ?)?\b20(?:[.,]0)? ?°? ?c\b\)?`)
	volumeWord  = regexp.MustCompile(`vol|abv`)

	gramsOfUnit  = map[string]float64{"g": 1, "mg": 1e-3, "μg": 1e-6, "ug": 1e-6}
	litersOfUnit = map[string]float64{"100ml": 0.1, "hl": 100, "l": 1, "dm3": 1, "dm^3": 1}
)

// cutDistillersUnit takes a unit such as mg/L or g/hL AA out of a header, and the 20 °C that go with a volume.
func (c *column) cutDistillersUnit(header string) string {
	m := concentrationUnit.FindStringSubmatch(header)
	if m == nil {
		if volumeWord.MatchString(header) {
			return at20Celsius.ReplaceAllString(header, " ")
		}
		return header
	}
	before, mass, volume, pureAlcohol, after := m[1], m[2], strings.ReplaceAll(m[3], " ", ""), m[4], m[5]
	c.unit = vle.Unit{Name: mass + "/" + strings.ReplaceAll(volume, "l", "L"), Factor: gramsOfUnit[mass] / litersOfUnit[volume]}
	switch {
	case pureAlcohol != "":
		c.basis = perLiterOfAlcohol
	case volume == "hl":
		c.basis = perLiterOfAlcohol
		c.assumption = "a hectoliter is taken to be of pure alcohol, as is usual for spirits; write g/hL AA to confirm, or give mg/L"
	default:
		c.basis = perLiterOfSpirit
	}
	header = strings.Replace(header, m[0], before+" "+after, 1)
	return at20Celsius.ReplaceAllString(header, " ")
}

// settleStrength completes a header such as "ABV" or "alcohol (% vol)", which can only be of ethanol.
func (c *column) settleStrength(words []string) {
	saysABV := slices.Contains(words, "abv")
	saysOnlyAlcohol := slices.Contains(words, "alcohol") && c.compound == ""
	impliesEthanol := saysABV || saysOnlyAlcohol
	if saysABV && c.unit.Name == "" && c.quantity.isFraction() {
		c.unit = percent
	}
	switch {
	case c.basis.ofDistillers() && c.quantity != unknown && !c.quantity.isFraction():
		c.leaveUnused("a volume does not suit it")
	case impliesEthanol && c.basis == byVolume && c.number == noNumber:
		c.compound = cmp.Or(c.compound, "ethanol")
	case saysOnlyAlcohol && c.basis != byVolume && c.whyUnused == "":
		c.leaveUnused(`"alcohol" does not say which one`)
	}
}

// spirit is the places of ethanol, water and a solute among a row's components; noComponent for one that is not there.
type spirit struct {
	ethanol, water, solute int
	// soluteGMol is the solute's molar mass, and 0 if that is not known.
	soluteGMol float64
}

func (s spirit) hasEthanol() bool { return s.ethanol != noComponent }
func (s spirit) hasWater() bool   { return s.water != noComponent }
func (s spirit) hasSolute() bool  { return s.solute != noComponent }

var errNoSpirit = errors.New("volumes can be converted only for ethanol + water, with at most a trace solute; give mole or mass fractions")

// spiritOf finds the roles of the components. It fails if two of them are neither ethanol nor water.
func (t *table) spiritOf(components []string) (spirit, error) {
	s := spirit{ethanol: noComponent, water: noComponent, solute: noComponent}
	for i, name := range components {
		switch c := t.compound(name); {
		case c != nil && c.CAS == vle.EthanolCAS:
			s.ethanol = i
		case c != nil && c.CAS == vle.WaterCAS:
			s.water = i
		case s.hasSolute():
			return s, errNoSpirit
		default:
			s.solute = i
			if c != nil {
				s.soluteGMol = c.MolarMassGMol.V
			}
		}
	}
	return s, nil
}

// checkBasis returns an error if the component in that place cannot be counted in that way.
func (s spirit) checkBasis(component int, b basis) error {
	hasBothSolvents := s.hasEthanol() && s.hasWater()
	switch {
	case b == byVolume && !hasBothSolvents:
		return errNoSpirit
	case b == byVolume && component != s.ethanol:
		return fmt.Errorf("%% vol can only be that of ethanol, which is component %d", s.ethanol+1)
	case b.isConcentration() && component != s.solute, b == perLiterOfAlcohol && !s.hasEthanol():
		return errors.New("a concentration can only be that of a trace solute in ethanol + water")
	}
	return nil
}

// phaseBases holds how each component of a phase is counted.
type phaseBases [vle.MaxComponents]basis

func (b *phaseBases) ofDistillers() bool { return slices.ContainsFunc(b[:], basis.ofDistillers) }

// convertSpirits turns a row's distillers' units into fractions.
func (t *table) convertSpirits(r *vle.Reading, liquidBases, vaporBases *phaseBases) error {
	needsConversion := liquidBases.ofDistillers() || vaporBases.ofDistillers()
	if !needsConversion || r.Components == nil {
		return nil
	}
	s, err := t.spiritOf(r.Components)
	if err != nil {
		return err
	}
	if s.givesOnlyAlpha(r, liquidBases, vaporBases) {
		x, y := r.X[s.solute], r.Y[s.solute]
		r.Alpha12 = vle.Exact(y.V / x.V)
		if x.U.OK && y.U.OK {
			r.Alpha12.U = vle.Some(r.Alpha12.V * math.Hypot(x.U.V/x.V, y.U.V/y.V))
		}
		r.Y[s.solute], vaporBases[s.solute] = vle.Measure{}, ""
	}
	if liquidBases.ofDistillers() {
		r.MassX, err = s.toFractions(&r.X, liquidBases)
	}
	if vaporBases.ofDistillers() && err == nil {
		r.MassY, err = s.toFractions(&r.Y, vaporBases)
	}
	return err
}

// givesOnlyAlpha reports whether a row counts its solute against ethanol in both phases, and lacks the vapor's strength.
// The vapor then cannot be converted, but the ratio of the two concentrations is the relative volatility.
func (s spirit) givesOnlyAlpha(r *vle.Reading, liquidBases, vaporBases *phaseBases) bool {
	if !s.hasSolute() || !s.hasEthanol() {
		return false
	}
	againstEthanol := liquidBases[s.solute] == perLiterOfAlcohol && vaporBases[s.solute] == perLiterOfAlcohol
	return againstEthanol && !r.Y[s.ethanol].OK && r.X[s.solute].Or(0) > 0
}

// toFractions converts a phase in place to mole fractions; or to mass fractions, if the solute is counted by its mass
// and has no molar mass.
func (s spirit) toFractions(f *vle.Fractions, stated *phaseBases) (massFractions bool, err error) {
	if s.hasSolute() && s.soluteGMol <= 0 {
		if b := stated[s.solute]; b == byMass || b.isConcentration() {
			err = s.toMassFractions(f, stated)
			return err == nil, err
		}
	}
	return false, s.toMoleFractions(f, stated)
}

// toMassFractions converts a phase whose solute has no molar mass.
func (s spirit) toMassFractions(f *vle.Fractions, stated *phaseBases) error {
	// With a molar mass of 1 g/mol, the solute's mole fraction over the solvent's molar mass is its mass fraction.
	s.soluteGMol = 1
	if err := s.toMoleFractions(f, stated); err != nil {
		return err
	}
	solvent := pureWater
	switch {
	case !s.hasWater():
		solvent = alcohol.Ethanol
	case s.hasEthanol():
		ethanol := &f[s.ethanol]
		solvent = alcohol.FromMoleFraction(ethanol.V)
		ethanol.V = float64(solvent)
		// dw/dx = M(ethanol) M(water) / M²
		ethanol.U.V *= alcohol.Ethanol.MolarMassGMol() * pureWater.MolarMassGMol() / (solvent.MolarMassGMol() * solvent.MolarMassGMol())
	}
	solute := &f[s.solute]
	solute.V /= solvent.MolarMassGMol()
	solute.U.V /= solvent.MolarMassGMol()
	return nil
}

// toMoleFractions converts a phase in place. Water, or ethanol if there is no water, is left out to follow by difference.
func (s spirit) toMoleFractions(f *vle.Fractions, stated *phaseBases) error {
	for component, b := range stated {
		if err := s.checkBasis(component, b); err != nil {
			return err
		}
	}
	// The solvent goes first, since its density and molar mass convert the solute.
	var solvent alcohol.Spirit
	switch {
	case !s.hasEthanol():
		solvent = pureWater
	case !s.hasWater():
		solvent = alcohol.Ethanol
		f[s.ethanol] = vle.Measure{}
	case !f[s.ethanol].OK:
		return errors.New("a concentration cannot be converted without the ethanol of the same phase")
	case f[s.ethanol].V < 0 || f[s.ethanol].V > 1:
		return fmt.Errorf("the ethanol's share of %g%% is impossible", vle.Tidy(100*f[s.ethanol].V))
	default:
		solvent = convertEthanol(&f[s.ethanol], stated[s.ethanol])
	}
	if s.hasWater() {
		f[s.water] = vle.Measure{}
	}
	if !s.hasSolute() || !f[s.solute].OK {
		return nil
	}
	return s.convertSolute(&f[s.solute], stated[s.solute], solvent)
}

// convertSolute makes the amount of a trace solute a mole fraction, which is proportional to it.
func (s spirit) convertSolute(amount *vle.Measure, stated basis, solvent alcohol.Spirit) error {
	factor := 1.0
	switch {
	case stated == byMass:
		factor = solvent.MolarMassGMol() / s.soluteGMol
	case stated.isConcentration():
		toGramsPerLiter := 1.0 // of the spirit
		if stated == perLiterOfAlcohol {
			toGramsPerLiter = solvent.Strength()
		}
		if gramsPerLiter := amount.V * toGramsPerLiter; gramsPerLiter > mostTraceGramsPerLiter {
			return fmt.Errorf("%.3g g/L is no trace, and cannot be converted without the mixture's density", gramsPerLiter)
		}
		factor = solvent.TraceMoleFraction(toGramsPerLiter, s.soluteGMol)
	}
	amount.V *= factor
	amount.U.V *= factor
	return nil
}

// convertEthanol makes ethanol's share a mole fraction, and returns the spirit.
func convertEthanol(share *vle.Measure, stated basis) alcohol.Spirit {
	spiritAt := func(v float64) alcohol.Spirit {
		switch stated {
		case byVolume:
			return alcohol.FromStrength(v)
		case byMass:
			return alcohol.Spirit(v)
		}
		return alcohol.FromMoleFraction(v)
	}
	solvent := spiritAt(share.V)
	// The step goes toward the middle, so that it stays within 0 to 1.
	step := math.Copysign(slopeStep, 0.5-share.V)
	slope := (spiritAt(share.V+step).MoleFraction() - solvent.MoleFraction()) / step
	share.U.V *= slope
	share.V = vle.Tidy(solvent.MoleFraction())
	return solvent
}
