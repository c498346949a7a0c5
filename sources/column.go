package sources

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/vle"
)

// longestHeader bounds the work on a cell that is really a sentence.
const longestHeader = 120

// quantity is what a column holds.
type quantity uint8

const (
	unknown quantity = iota
	sourceText
	labelText
	basisText
	componentText
	temperature
	pressure
	liquid
	vapor
	partialPressure
	ratioK1
	ratioAlpha12
	firstLiquid
	secondLiquid
	enthalpy
	limitingGamma
)

func (q quantity) measured() bool { return q >= temperature }
func (q quantity) fraction() bool {
	return q == liquid || q == vapor || q == firstLiquid || q == secondLiquid
}
func (q quantity) volatility() bool { return q == ratioK1 || q == ratioAlpha12 }

func (q quantity) units() []vle.Unit {
	switch {
	case q == temperature:
		return vle.TemperatureUnits
	case q == pressure || q == partialPressure:
		return vle.PressureUnits
	case q.fraction():
		return vle.FractionUnits
	case q == enthalpy:
		return vle.EnthalpyUnits
	}
	return nil
}

// basis is how a composition is counted.
type basis string

const (
	byMole   basis = "mole"
	byMass   basis = "mass"
	byVolume basis = "volume"
	// A trace solute may be given in grams for each liter of the spirit, or of the pure alcohol in it.
	perLiter   basis = "spirit"
	perAlcohol basis = "pure alcohol"
)

func (b basis) concentration() bool { return b == perLiter || b == perAlcohol }
func (b basis) ofDistillers() bool  { return b == byVolume || b.concentration() }

var percent, _ = vle.FindUnit("percent", vle.FractionUnits)

// column is an understood header.
type column struct {
	header   string
	at       int // its place in a row
	quantity quantity
	index    int    // of the component, as written; -1 if none is
	compound string // if it is named instead
	unit     vle.Unit
	// scale multiplies a printed value, as 1e-4 does under the header "10^4 x1".
	scale float64
	basis basis // "" if it is not stated
	// symbol means that the header says x or y, which by convention are mole fractions.
	symbol bool
	// coverage is 1 for a standard uncertainty, 2 for an expanded one, and 0 for a value.
	coverage float64
	relative bool
	// saturation means a pure compound's vapor pressure, which in a mixture's table is not the measured one.
	saturation bool
	// doubt is why a header that seems to name its quantity is not understood.
	doubt string
	// strayWords means that the only doubt is about words that are not in the vocabulary.
	strayWords bool
	// dew marks the T or P of a dew point, which does not go with the liquid's composition.
	dew bool
	// explanation is what files.columns makes of the header, if anything.
	explanation string
	// assumed is what was taken for granted, and deserves a warning.
	assumed string
	// otherProperty marks a table as something that is not read. advice says how it could be, if it can.
	otherProperty bool
	advice        string
	// phenomenon is what a word such as "azeotropic" says of the whole table.
	phenomenon vle.Phenomenon
	// logarithm means that the cells hold ln of the quantity.
	logarithm bool
	// overall means the composition of all phases together.
	overall bool
}

// identity is equal for two columns that say the same thing.
type identity struct {
	quantity  quantity
	index     int
	compound  string
	basis     basis
	uncertain bool
}

func (c *column) identity() identity {
	return identity{c.quantity, c.index, c.compound, cmp.Or(c.basis, byMole), c.coverage > 0}
}

func (c *column) usable() bool { return c.quantity != unknown && c.doubt == "" }

var (
	uncertaintyPattern = regexp.MustCompile(`^(u|U|(?i:sd|std|sigma|σ))(?i:_?(r|rel|c))?(?: ?[(\[] ?(.+?) ?[)\]](.*)|[_ ](.+))$`)
	textPattern        = regexp.MustCompile(`^(?:(source|sourcedoi|doi|reference|ref|citation|authors?|datasource)|(dataset|datasetid|set|label|series)|(basis)|` +
		`(?:component|compound|comp|fluid|substance|name|cas|casnumber|casrn|casno|inchikey)(\d?)(?:name|cas|inchikey)?|(solute))$`)
	powerOfTen     = regexp.MustCompile(`(/ ?\(?|\( ?[x×*·] ?| ?[x×*·∙⋅] ?|^| )(?:10 ?\^ ?\(?([+-]?\d{1,2})\)?|1e([+-]?\d{1,2})|1(0{2,6})\b)(?: ?[×*·∙⋅])?`)
	wordPattern    = regexp.MustCompile(`°?[\pL\d]+|%`)
	symbolIndex    = regexp.MustCompile(`^(wx|wy|x|y|w|p|alpha)(\d)$`)
	otherColumn    = regexp.MustCompile(`^(?:(?:h|v|c[pᴘ]|g)_?\^?[em]\b|δh|Δh|ρ|η|rho\b|density|viscosity|enthalpy|excess|heat )`)
	saturationMark = regexp.MustCompile(`^p[_ ]?(?:0|\d? ?(?:\*|°|\^[0o]|\^?s\b))`)
	letterIndex    = regexp.MustCompile(`^([xyXYwp]_?|[xyXYP][_ ])([AB])($|[^\pL\d-])`)
	reciprocal     = regexp.MustCompile(`^\(?[\d^]+ ?k? ?/`)
	notAlphaNums   = regexp.MustCompile(`[^\pL\d]`)
)

// parseColumn reads a header, in any case and spacing, and in any language of the vocabulary. Only u and U differ by case.
func (r *reader) parseColumn(header string) column {
	c, seen := r.headers[header]
	if seen {
		return c
	}
	blank := column{header: header, index: -1, scale: 1}
	if len(header) > 2*longestHeader {
		return blank
	}
	// The header as it stands goes first, since a name in a user's catalog may hold words of any language.
	written := strings.TrimLeft(plainText(header), "#/ ")
	c = blank
	r.understand(&c, written)
	if english := r.catalog.Translate(written); !c.usable() && english != written {
		c = blank
		r.understand(&c, english)
	}
	r.headers[header] = c
	return c
}

func (r *reader) understand(c *column, s string) {
	if u := uncertaintyPattern.FindStringSubmatch(s); u != nil {
		c.coverage, c.relative, s = 1, strings.HasPrefix(strings.ToLower(u[2]), "r"), u[3]+" "+u[4]+u[5]
		if u[1] == "U" {
			c.coverage = 2
		}
	}
	s = strings.ToLower(withDigits(s))
	if t := textPattern.FindStringSubmatch(notAlphaNums.ReplaceAllString(s, "")); t != nil && c.coverage == 0 {
		c.quantity = componentText
		if i := slices.IndexFunc(t[1:4], func(group string) bool { return group != "" }); i >= 0 {
			c.quantity = sourceText + quantity(i)
		} else if t[4] != "" {
			c.index = int(t[4][0] - '0')
		}
		return
	}
	if c.readEnthalpy(s) || r.readLimitingGamma(c, s) {
		return
	}
	if s == "z1" || s == "z2" {
		c.overall, c.index = true, int(s[1]-'0')
		return
	}
	c.otherProperty = otherColumn.MatchString(s) || enthalpyUnit.MatchString(s)
	if c.otherProperty || reciprocal.MatchString(s) {
		return
	}
	s, phase := cutPhaseMark(s)
	c.saturation = saturationMark.MatchString(s)
	s, power, certain := cutScale(c.cutDistillersUnit(spellOut.Replace(s)))
	r.readWords(c, s)
	if c.quantity == liquid {
		c.quantity = phase
	}
	switch {
	case c.quantity.fraction():
		// Whichever convention the table follows, a fraction is small.
		c.scale = math.Pow10(-max(power, -power))
	case !certain:
		c.doubt, c.strayWords = "its power of ten could multiply or divide", false
	default:
		c.scale = math.Pow10(power)
	}
}

// withDigits numbers the components of a textbook's xA and xB, and opens TC, which in any other case may be a critical T.
func withDigits(header string) string {
	if header == "TC" || header == "tC" {
		return "t/°C"
	}
	if m := letterIndex.FindStringSubmatchIndex(header); m != nil {
		return header[:m[4]] + string('1'+header[m[4]]-'A') + header[m[5]:]
	}
	return header
}

var spellOut = strings.NewReplacer("mm hg", "mmhg", "k pa", "kpa", "m pa", "mpa", "m bar", "mbar", "° ", "°", "deg c", "°c", "deg. c", "°c", "degrees c", "°c", "deg f", "°f", "deg_c", "°c",
	"w/w", " mass ", "m/m", " mass ", "v/v", " volume ", "mol/mol", " mole ", "kg/kg", " mass ", "g/g", " mass ", "mg/kg", " mass ppm ", "α", "alpha", "∞", " ", "δ", "Δ ")

// cutScale removes a power of ten from a header, and returns the power by which printed values are to be multiplied.
func cutScale(s string) (rest string, power int, certain bool) {
	m := powerOfTen.FindStringSubmatchIndex(s)
	if m == nil {
		return s, 0, true
	}
	group := func(i int) string { return s[max(m[2*i], 0):max(m[2*i+1], 0)] }
	power, _ = strconv.Atoi(group(2) + group(3)) // empty for a power that is written out
	power += len(group(4))
	start := m[0]
	if m[0] == 0 && strings.HasPrefix(group(1), "x") {
		start = 1 // the x is the quantity, not a sign of multiplication
	}
	rest = s[:start] + " " + s[m[1]:]
	if strings.HasPrefix(group(1), "/") {
		return rest, power, true
	}
	return rest, -power, !strings.HasPrefix(group(1), "(") && (group(1) != " " || m[0] == 0)
}

// readWords finds the longest run of words that names a compound; every other word must be in the vocabulary.
func (r *reader) readWords(c *column, s string) {
	const mostWords = 12
	spans := wordPattern.FindAllStringIndex(s, mostWords+1)
	if len(spans) == 0 || len(spans) > mostWords {
		return
	}
	var words []string
	for _, span := range spans {
		words = append(words, s[span[0]:span[1]])
	}
	from, to, name := r.findCompound(s, spans)
	c.compound = name
	if first := words[0]; name == "" && len(first) > 2 && (first[0] == 'x' || first[0] == 'y') && r.catalog.Knows(first[1:]) {
		c.compound, words[0] = r.canonical(first[1:]), first[:1]
	}
	var stray [][]int
	var units []string
	for i, word := range words {
		switch symbol, unit := cutGluedUnit(word); {
		case i >= from && i < to:
		case isUnit(word):
			units = append(units, word)
		case c.learn(word):
		case unit != "" && c.learn(symbol):
			units = append(units, unit)
		case i == 0 || words[i-1] != word: // a merged cell repeats itself down a header
			stray = append(stray, spans[i])
		}
	}
	c.settleUnit(slices.Compact(units))
	c.settleStrength(words)
	if stray != nil {
		rest := s[stray[0][0]:stray[len(stray)-1][1]]
		c.strayWords = c.doubt == ""
		c.doubt = cmp.Or(c.doubt, fmt.Sprintf("%q is not understood", rest))
		if c.quantity.fraction() && c.compound == "" {
			c.compound = rest
		}
	}
	if c.compound == "" && c.index < 0 && c.quantity.fraction() {
		c.index = 1
	}
}

func (r *reader) findCompound(s string, spans [][]int) (from, to int, name string) {
	for length := len(spans); length > 0; length-- {
		for from = 0; from+length <= len(spans); from++ {
			start, end := spans[from][0], spans[from+length-1][1]
			// A part of a longer chemical name is another compound.
			if start > 2 && s[start-1] == '-' || end < len(s) && s[end] == '-' {
				continue
			}
			for _, candidate := range []string{s[start:end], "(" + s[start:end]} {
				if len(candidate) > 1 && r.catalog.Knows(candidate) {
					return from, from + length, r.canonical(candidate)
				}
			}
		}
	}
	return 0, 0, ""
}

var gluedUnit = regexp.MustCompile(`^(temperature|temp|t|pressure|press|p\d?)(\pL+)$`)

// cutGluedUnit divides a word such as "tk" or "pmmhg". It returns nothing unless the unit suits the symbol.
func cutGluedUnit(word string) (symbol, unit string) {
	m := gluedUnit.FindStringSubmatch(word)
	if m == nil || word == "tc" || word == "tf" { // the critical and the freezing point
		return "", ""
	}
	if _, ok := vle.FindUnit(m[2], quantityWords[m[1][:1]].units()); !ok {
		return "", ""
	}
	return m[1], m[2]
}

func isUnit(word string) bool {
	_, ok := vle.FindUnit(word, slices.Concat(vle.TemperatureUnits, vle.PressureUnits, vle.FractionUnits[1:]))
	return ok
}

// settleUnit checks the unit against the quantity. A unit alone, such as "kPa", names its quantity.
func (c *column) settleUnit(units []string) {
	if len(units) == 0 {
		return
	}
	for _, q := range []quantity{temperature, pressure} {
		if _, ok := vle.FindUnit(units[0], q.units()); ok && c.quantity == unknown && c.index < 0 && units[0] != "c" && units[0] != "f" {
			c.quantity = q
		}
	}
	if c.quantity == unknown && units[0] == "k" && c.index == 1 {
		c.quantity, c.index, units = ratioK1, -1, nil
	}
	for _, name := range units {
		unit, ok := vle.FindUnit(name, c.quantity.units())
		switch share, _ := vle.FindUnit(name, vle.FractionUnits); {
		case c.coverage > 0 && share == percent && (c.relative || !c.quantity.fraction()):
			c.relative, c.unit = true, percent
		case ok && unit == c.unit: // said twice, as in "ABV (%)"
		case !ok || c.unit.Name != "":
			c.doubt = fmt.Sprintf("the unit %q does not suit it", name)
		default:
			c.unit = unit
		}
	}
}
