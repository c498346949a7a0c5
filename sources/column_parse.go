package sources

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/vle"
)

// Lengths in bytes beyond which a text is not searched. They bound the work on a sheet of prose.
const (
	// longestHeader is generous for one header in ASCII. The other lengths of text are multiples of it.
	longestHeader = 120
	// longestTitle also bounds a header as it is written, where a letter may take several bytes.
	longestTitle     = 2 * longestHeader
	longestSentence  = 4 * longestHeader
	longestParagraph = 8 * longestHeader
)

var (
	// uncertaintyHeader matches such as "u(T)/K", "U_r(P)" and "sd x1". Its groups are the symbol, the subscript,
	// the quantity in brackets, what follows the brackets, and the quantity without brackets.
	uncertaintyHeader = regexp.MustCompile(`^(u|U|(?i:sd|std|sigma|σ))(?i:_?(r|rel|c))?(?: ?[(\[] ?(.+?) ?[)\]](.*)|[_ ](.+))$`)
	// textHeader matches the letters and digits of a header over text. Its groups are a source, a label, a basis,
	// and the number of a component.
	textHeader = regexp.MustCompile(`^(?:(source|sourcedoi|doi|reference|ref|citation|authors?|datasource)|` +
		`(dataset|datasetid|set|label|series)|(basis)|` +
		`(?:component|compound|comp|fluid|substance|name|cas|casnumber|casrn|casno|inchikey)(\d?)(?:name|cas|inchikey)?|solute)$`)
	// letteredComponent matches the letters and digits of such as "Component A", "species 2" and "solvent1".
	// Its groups are the word, and the number or letter.
	letteredComponent = regexp.MustCompile(`^(component|compound|substance|species|chemical|solvent)([1-9abc])(?:name|cas)?$`)
	// otherPropertyHeader matches excess properties, densities, viscosities and the like. A composition that was found
	// by one of them, as in "x1 from density", does not match.
	otherPropertyHeader = regexp.MustCompile(
		`^(?:(?:h|v|c[pᴘ]|g)_?\^?[em]\b|δh|Δh|ρ|η|rho\b|density|viscosity|enthalpy|excess|heat )|` +
			`^(?:\pL{3,}[ _.]+){0,2}(?:density|viscosity|enthalpy|entropy|heat capacity|specific volume|molar volume|` +
			`surface tension|speed of sound|sound speed|conductivity)`)
	// reciprocalHeader matches such as "1/T" and "1000 K/T".
	reciprocalHeader = regexp.MustCompile(`^\(?[\d^]+ ?k? ?/`)
	// saturationMark matches the symbols of a pure vapor pressure, such as "p0", "p1*", "p°" and "p^s".
	saturationMark = regexp.MustCompile(`^p[_ ]?(?:0|\d? ?(?:\*|°|\^[0o]|\^?s\b))`)
	// letterSubscript matches a component that is called A or B, as in "xA". The second group is the letter.
	letterSubscript = regexp.MustCompile(`^([xyXYwp]_?|[xyXYP][_ ])([AB])($|[^\pL\d-])`)
	// powerOfTen matches a factor such as "10^4", "1e4" or "10000". Its groups are the operator before it,
	// the exponent after "10^", the exponent after "1e", and the zeros of a power that is written out.
	powerOfTen = regexp.MustCompile(`(/ ?\(?|\( ?[x×*·] ?| ?[x×*·∙⋅] ?|^| )` +
		`(?:10 ?\^ ?\(?([+-]?\d{1,2})\)?|1e([+-]?\d{1,2})|1(0{2,6})\b)(?: ?[×*·∙⋅])?`)
	// gluedUnit matches a symbol with letters after it, as in "tk" or "pmmhg".
	gluedUnit       = regexp.MustCompile(`^(temperature|temp|t|pressure|press|p\d?)(\pL+)$`)
	headerWord      = regexp.MustCompile(`°?[\pL\d]+|%`)
	notAlphanumeric = regexp.MustCompile(`[^\pL\d]`)
)

// toSingleWords rewrites units and symbols so that each is one word of the vocabulary.
var toSingleWords = strings.NewReplacer(
	"mm hg", "mmhg", "k pa", "kpa", "m pa", "mpa", "m bar", "mbar",
	"° ", "°", "deg c", "°c", "deg. c", "°c", "degrees c", "°c", "deg f", "°f", "deg_c", "°c",
	"w/w", " mass ", "m/m", " mass ", "v/v", " volume ", "mol/mol", " mole ",
	"kg/kg", " mass ", "g/g", " mass ", "mg/kg", " mass ppm ",
	"α", "alpha", "∞", " ", "δ", "delta ",
)

var lettersToDigits = strings.NewReplacer("a", "1", "b", "2", "c", "3")

// parseColumn reads a header, in any spacing and in any language of the vocabulary.
// Case matters only in u and U, in TC, and in the A and B of xA and xB.
func (r *reader) parseColumn(header string) column {
	if c, seen := r.parsedHeaders[header]; seen {
		return c
	}
	if len(header) > longestTitle {
		return unknownColumn(header)
	}
	// The header as it stands goes first, since a name in a user's catalog may hold words of any language.
	written := strings.TrimLeft(plainText(header), "#/ ")
	c := unknownColumn(header)
	r.interpret(&c, written)
	if english := r.catalog.Translate(written); !c.usable() && english != written {
		c = unknownColumn(header)
		r.interpret(&c, english)
	}
	r.parsedHeaders[header] = c
	return c
}

// interpret fills in a column from the text of its header, in plain characters.
func (r *reader) interpret(c *column, header string) {
	// What depends on the case is read first.
	header = c.cutUncertainty(header)
	header = strings.ToLower(respellCapitals(header))

	// Some headers have a form of their own, and are not read word by word.
	if c.readTextHeader(header) || c.readEnthalpy(header) || r.readLimitingGamma(c, header) {
		return
	}
	if header == "z1" || header == "z2" {
		c.overall = true
		c.number = digitValue(header[1:])
		return
	}
	c.otherProperty = otherPropertyHeader.MatchString(header) || enthalpyUnit.MatchString(header)
	if c.otherProperty || reciprocalHeader.MatchString(header) {
		return
	}

	// Marks, compound units and factors come out next, since cutting the header into words would break them up.
	header, whichLiquid := cutPhaseMark(header)
	c.saturation = saturationMark.MatchString(header)
	header = strings.ToLower(gluePressureUnits(toSingleWords.Replace(header)))
	header = c.cutDistillersUnit(header)
	header, power, certain := cutPowerOfTen(header)

	r.readWords(c, header)
	if c.quantity == liquid {
		c.quantity = whichLiquid
	}
	switch {
	case c.quantity.isFraction():
		// Whichever convention the table follows, a fraction is small.
		c.scale = math.Pow10(min(power, -power))
	case certain:
		c.scale = math.Pow10(power)
	default:
		c.leaveUnused("its power of ten could multiply or divide")
		c.unknownWords = false
	}
}

// digitValue returns the value of a text's first byte, which must be a digit.
func digitValue(digit string) int { return int(digit[0] - '0') }

// cutUncertainty notes that a header such as "u(T)/K" is that of an uncertainty, and returns the header of its quantity.
func (c *column) cutUncertainty(header string) string {
	m := uncertaintyHeader.FindStringSubmatch(header)
	if m == nil {
		return header
	}
	symbol, subscript, inBrackets, afterBrackets, withoutBrackets := m[1], m[2], m[3], m[4], m[5]
	c.coverage = standardCoverage
	if symbol == "U" {
		c.coverage = expandedCoverage
	}
	c.relative = strings.HasPrefix(strings.ToLower(subscript), "r")
	return inBrackets + " " + afterBrackets + withoutBrackets
}

// respellCapitals rewrites what lower case would make ambiguous. A textbook's xA and xB become x1 and x2,
// and TC becomes t/°C, whereas Tc is a critical temperature.
func respellCapitals(header string) string {
	if header == "TC" || header == "tC" {
		return "t/°C"
	}
	m := letterSubscript.FindStringSubmatchIndex(header)
	if m == nil {
		return header
	}
	letterAt := m[4]
	digit := '1' + header[letterAt] - 'A'
	return header[:letterAt] + string(digit) + header[letterAt+1:]
}

// readTextHeader fills in a column of text, such as "source" or "component 2", and reports whether the header is one.
func (c *column) readTextHeader(header string) bool {
	header = notAlphanumeric.ReplaceAllString(header, "")
	if m := letteredComponent.FindStringSubmatch(header); m != nil && !c.isUncertainty() {
		c.quantity, c.solvent = componentText, m[1] == "solvent"
		c.number = digitValue(lettersToDigits.Replace(m[2]))
		return true
	}
	m := textHeader.FindStringSubmatch(header)
	if m == nil || c.isUncertainty() {
		return false
	}
	sourceWord, labelWord, basisWord, componentNumber := m[1], m[2], m[3], m[4]
	switch {
	case sourceWord != "":
		c.quantity = sourceText
	case labelWord != "":
		c.quantity = labelText
	case basisWord != "":
		c.quantity = basisText
	default:
		c.quantity = componentText
		if componentNumber != "" {
			c.number = digitValue(componentNumber)
		}
	}
	return true
}

// cutPowerOfTen removes a factor from a header, and returns the power of ten by which printed values are to be multiplied.
// The power is not certain in a form that authors use both ways, such as "P (×10^3 Pa)".
func cutPowerOfTen(header string) (rest string, power int, certain bool) {
	m := powerOfTen.FindStringSubmatchIndex(header)
	if m == nil {
		return header, 0, true
	}
	group := func(i int) string {
		if m[2*i] < 0 {
			return ""
		}
		return header[m[2*i]:m[2*i+1]]
	}
	operator, exponent, zeros := group(1), group(2)+group(3), group(4)
	power, _ = strconv.Atoi(exponent) // empty, and so 0, for a power that is written out
	power += len(zeros)

	start, end := m[0], m[1]
	leadsHeader := start == 0
	if leadsHeader && strings.HasPrefix(operator, "x") {
		start = 1 // the x is the quantity, not a sign of multiplication
	}
	rest = header[:start] + " " + header[end:]

	// "P/10^5 Pa" prints the quantity divided by the factor, and "10^4 x1" prints it multiplied.
	if strings.HasPrefix(operator, "/") {
		return rest, power, true
	}
	inBrackets := strings.HasPrefix(operator, "(")
	lacksOperator := operator == " " && !leadsHeader
	return rest, -power, !inBrackets && !lacksOperator
}

// readWords reads a header word by word. The longest run of words that names a compound is the column's compound,
// and every other word must be a unit or in the vocabulary.
func (r *reader) readWords(c *column, header string) {
	const mostWords = 12 // more make a sentence, and finding the compound takes time as their square
	spans := headerWord.FindAllStringIndex(header, mostWords+1)
	if len(spans) == 0 || len(spans) > mostWords {
		return
	}
	var words []string
	for _, span := range spans {
		words = append(words, header[span[0]:span[1]])
	}
	nameFrom, nameTo, name := r.findCompound(header, spans)
	c.compound = name
	if first := words[0]; name == "" && r.isSymbolWithName(first) {
		words[0], c.compound = first[:1], r.canonical(first[1:])
	}

	var units []string
	var unknownSpans [][]int
	for i, word := range words {
		if i >= nameFrom && i < nameTo {
			continue
		}
		unit, known := c.learnWordOrUnit(word)
		if unit != "" {
			units = append(units, unit)
		}
		repeated := i > 0 && words[i-1] == word // as a merged cell is, down a header of several rows
		if !known && !repeated {
			unknownSpans = append(unknownSpans, spans[i])
		}
	}
	c.settleUnit(slices.Compact(units))
	c.settleStrength(words)
	c.settleDatum(words)
	if unknownSpans != nil {
		first, last := unknownSpans[0], unknownSpans[len(unknownSpans)-1]
		c.noteUnknownWords(header[first[0]:last[1]])
	}
	c.checkQualifiers(words)
	// A lone x or y is that of component 1.
	if c.quantity.isFraction() && !c.namesComponent() {
		c.number = 1
	}
}

// isSymbolWithName reports whether a word is x or y glued to the name of a compound, as "xetoh" is.
func (r *reader) isSymbolWithName(word string) bool {
	hasSymbol := word[0] == 'x' || word[0] == 'y'
	return hasSymbol && len(word) > 2 && r.catalog.Knows(word[1:])
}

// learnWordOrUnit takes in one word of a header. It returns the unit that the word is or ends in, if any.
func (c *column) learnWordOrUnit(word string) (unit string, known bool) {
	if isUnit(word) {
		unit, _ = vle.CutDatum(word)
		return strings.ToLower(unit), true
	}
	if c.learn(word) {
		return "", true
	}
	if symbol, unit := cutGluedUnit(word); unit != "" && c.learn(symbol) {
		return unit, true
	}
	return "", false
}

// noteUnknownWords leaves a column unused for words that are not in the vocabulary.
func (c *column) noteUnknownWords(words string) {
	c.unknownWords = c.whyUnused == ""
	if c.unknownWords {
		c.leaveUnused(fmt.Sprintf("%q is not understood", words))
	}
	// They may be a compound that the catalog lacks, which namesSolute decides from the other columns.
	if c.quantity.isFraction() && c.compound == "" {
		c.compound = words
	}
}

// findCompound returns the longest run of words, spans[from:to], that names a compound, and the catalog's name for it.
func (r *reader) findCompound(header string, spans [][]int) (from, to int, name string) {
	for length := len(spans); length > 0; length-- {
		for from = 0; from+length <= len(spans); from++ {
			start, end := spans[from][0], spans[from+length-1][1]
			// A part of a longer chemical name is another compound. The hyphen of "x-ethanol" only follows the symbol.
			hyphenBefore := start > len("x-") && header[start-1] == '-'
			hyphenAfter := end < len(header) && header[end] == '-'
			if hyphenBefore || hyphenAfter {
				continue
			}
			// A run of words lacks the opening bracket of a name such as "(e)-2-hexenal".
			for _, candidate := range []string{header[start:end], "(" + header[start:end]} {
				if len(candidate) > 1 && r.catalog.Knows(candidate) {
					return from, from + length, r.canonical(candidate)
				}
			}
		}
	}
	return 0, 0, ""
}

// cutGluedUnit divides a word such as "tk" or "pmmhg". It returns nothing unless the unit suits the symbol.
func cutGluedUnit(word string) (symbol, unit string) {
	m := gluedUnit.FindStringSubmatch(word)
	if m == nil || word == "tc" || word == "tf" { // the critical and the freezing point
		return "", ""
	}
	symbol, unit = m[1], m[2]
	if _, suits := vle.FindUnit(unit, quantityWords[symbol[:1]].units()); !suits {
		return "", ""
	}
	return symbol, unit
}

// settleUnit gives the column the unit that its header names, and leaves it unused if a unit does not suit its quantity.
func (c *column) settleUnit(names []string) {
	if len(names) == 0 {
		return
	}
	if c.quantity == unknown && c.number == noNumber {
		c.quantity = quantityOfUnit(names[0])
	}
	// The K of "K 1" is no kelvin.
	if c.quantity == unknown && names[0] == "k" && c.number == 1 {
		c.quantity, c.number = ratioK1, noNumber
		return
	}
	// A percent makes an uncertainty relative, except that of a fraction, where it may be the unit.
	percentIsRelative := c.relative || !c.quantity.isFraction()
	for _, name := range names {
		unit, suits := vle.FindUnit(name, c.quantity.units())
		asFraction, _ := vle.FindUnit(name, vle.FractionUnits)
		switch {
		case c.isUncertainty() && asFraction == percent && percentIsRelative:
			c.relative, c.unit = true, percent
		case suits && unit == c.unit:
			// The unit is said twice, as in "percent (%)".
		case suits && c.unit.Name == "":
			c.unit = unit
		default:
			c.leaveUnused(fmt.Sprintf("the unit %q does not suit it", name))
		}
	}
}

// quantityOfUnit returns the quantity that a unit alone names, as "kPa" does. A lone C or F could be anything.
func quantityOfUnit(name string) quantity {
	if name == "c" || name == "f" {
		return unknown
	}
	for _, q := range []quantity{temperature, pressure} {
		if _, ok := vle.FindUnit(name, q.units()); ok {
			return q
		}
	}
	return unknown
}
