package sources

// This file tells gauge pressures and vacuums from absolute pressures.

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"congener/internal/vle"
)

const (
	pressureUnitSyntax = `[khm]?pa|m?bars?|atm|mmhg|cmhg|inhg|torr|psi|kgfcm2`
	atmosphereSyntax   = `(?:the )?(?:atm\pL*|ambient)(?: pressure)?\)?`
	// datumSyntax has the words that may follow a unit and say from where it counts. vle.CutDatum knows each.
	datumSyntax = `gauge|gage|overpressure|relative|rel|eff|absolute|abs|vacuum|vac|g|ü|a`
)

var (
	// unitThenDatum matches such as "bar(g)", "kPa, abs." and "mmHg of vacuum". Its groups are the character before,
	// the unit, the datum in brackets; or else a comma, the datum without brackets, and the word or character after it.
	unitThenDatum = regexp.MustCompile(`(?i)(^|[^\pL])(` + pressureUnitSyntax + `)` +
		`(?: ?[(\[] ?(` + datumSyntax + `)\.?(?: pressure)? ?[)\]]|(?:(, ?)|[ _.-]| of )?(` + datumSyntax + `)` +
		`(\.? \pL+|$|[^\pL\d/]))`)
	// continuesName matches a word after a datum that makes something else of it, as in "relative volatility".
	// endsDatum matches the words that cannot.
	continuesName = regexp.MustCompile(`^\.? \pL`)
	endsDatum     = regexp.MustCompile(`(?i)^\.? (?:pressure|and|at|for|in|of|with|t)$`)
	// unitSpellings are the units of pressure that are written in several words, each with its one word.
	unitSpellings = []struct {
		pattern *regexp.Regexp
		word    string
	}{
		{regexp.MustCompile(`(?i)(^|[^\pL])([mc]m)\.?(?: of)? hg`), "${1}${2}Hg"},
		{regexp.MustCompile(`(?i)(^|[^\pL])(?:in\.?|inch|inches)(?: of)? hg`), "${1}inHg"},
		{regexp.MustCompile(`(?i)(^|[^\pL])k(?:gf?|p) ?/ ?cm\^?2`), "${1}kgfcm2"},
		{regexp.MustCompile(`(?i)(` + pressureUnitSyntax + `),? \(?(?:above|over) ` + atmosphereSyntax), "${1}g"},
		{regexp.MustCompile(`(?i)(` + pressureUnitSyntax + `),? \(?(?:below|under) ` + atmosphereSyntax), "${1}vac"},
		{regexp.MustCompile(`(?i)(^|[^\pL])(?:atü|atue|ати)($|[^\pL])`), "${1}kgfcm2g${2}"},
	}
	// mayNeedGlue spares most texts the patterns above.
	mayNeedGlue = regexp.MustCompile(`(?i)pa|bar|at[müu]|hg|torr|psi|cm|ати`)

	// datumRemarks match what a line of lower-case prose may say of all pressures. A "pressure gauge" is an instrument,
	// and "under vacuum" goes with absolute pressures, so neither matches. The first match counts.
	datumRemarks = []struct {
		datum   vle.Datum
		pattern *regexp.Regexp
	}{
		{vle.Absolute, regexp.MustCompile(`(?:converted|corrected) (?:\w+ ){0,3}(?:to|into) absolute`)},
		{vle.Gauge, regexp.MustCompile(`(?:gauge|gage|relative) pressure|overpressure|` + pressuresAre + `(?:gauge|gage|relative)` + endOfClause +
			`|relative to ` + atmosphereSyntax + `|(?:\bin |[(/])(?:` + pressureUnitSyntax + `)g\b`)},
		{vle.Vacuum, regexp.MustCompile(pressuresAre + `vacuum` + endOfClause + `|(?:\bin |[(/])(?:` + pressureUnitSyntax + `)vac\b`)},
		{vle.Absolute, regexp.MustCompile(`absolute pressure|` + pressuresAre + `abs`)},
	}
	// aboutInstrument matches the name of an instrument, which does not say how its readings are reported.
	aboutInstrument = regexp.MustCompile(`pressure (?:transducer|transmitter|sensor|meter)`)
	// qualifierOfUnit matches a short word in brackets right after a unit of pressure, which is its group.
	qualifierOfUnit = regexp.MustCompile(`(?i)\d ?(?:` + pressureUnitSyntax + `) ?[(\[](\pL{1,4})\.?[)\]]`)
)

const (
	// pressuresAre matches such as "pressures are given as " and "p (".
	pressuresAre = `\b(?:p|pressures?)(?: values| readings)?(?: (?:is|are|were))?` +
		`(?:(?: (?:all|given|reported|stated|expressed|read|in|as))* | ?[(:,] ?)`
	endOfClause = `(?: values| readings)?(?:$|[).,;]| \()`
)

// datumWords are the words of a header that say from where its pressures count.
var datumWords = map[string]vle.Datum{
	"gauge": vle.Gauge, "gage": vle.Gauge, "overpressure": vle.Gauge, "pgauge": vle.Gauge,
	"relative": vle.Gauge, "rel": vle.Gauge, "prel": vle.Gauge,
	"vacuum": vle.Vacuum, "vac": vle.Vacuum, "pvac": vle.Vacuum,
	"absolute": vle.Absolute, "abs": vle.Absolute, "pabs": vle.Absolute,
}

// gluePressureUnits writes each unit of pressure as one word with its datum, such as "barg" for "bar (gauge)".
func gluePressureUnits(s string) string {
	if !mayNeedGlue.MatchString(s) {
		return s
	}
	for _, spelling := range unitSpellings {
		s = spelling.pattern.ReplaceAllString(s, spelling.word)
	}
	return unitThenDatum.ReplaceAllStringFunc(s, func(match string) string {
		m := unitThenDatum.FindStringSubmatch(match)
		before, unit, word, comma, after := m[1], m[2], m[3]+m[5], m[4], m[6]
		_, datum := vle.CutDatum(unit + word)
		// Only "gauge" right after its unit is plain whatever follows. "1 bar, relative volatility" has no datum.
		isPlain := comma == "" && strings.HasPrefix(strings.ToLower(word), "g")
		isGlued := strings.Contains(match, unit+word)
		beginsPhrase := continuesName.MatchString(after) && !endsDatum.MatchString(after)
		if beginsPhrase && !isPlain && !isGlued {
			return match
		}
		if after == "." {
			after = ""
		}
		return before + unit + datum.Suffix() + after
	})
}

// datumSaidIn returns what a line of English says of the datum of all pressures.
func datumSaidIn(english string) vle.Datum {
	line := aboutInstrument.ReplaceAllString(strings.ToLower(gluePressureUnits(english)), "")
	for _, remark := range datumRemarks {
		if remark.pattern.MatchString(line) {
			return remark.datum
		}
	}
	return vle.NoDatum
}

// doubtOfQualifier returns a warning for a line such as "P = 9 bar (e)", whose last word may be a datum; or else "".
func doubtOfQualifier(english string) string {
	m := qualifierOfUnit.FindStringSubmatch(english)
	if m == nil || slices.Contains(fillerWords, strings.ToLower(m[1])) {
		return ""
	}
	return `"` + m[1] + `" after the unit is not understood, and the pressure is taken to be absolute; write (abs) or (gauge)`
}

// settleDatum completes a column whose header has a word such as "gauge", once its quantity is known.
func (c *column) settleDatum(words []string) {
	for _, word := range words {
		datum := datumWords[word]
		_, ofUnit := vle.CutDatum(word)
		datum = cmp.Or(datum, ofUnit)
		switch {
		case datum == vle.NoDatum:
		case c.quantity != pressure:
			// A volatility is relative, and a temperature absolute, in another sense.
			if datum.IsRelative() && c.quantity != unknown && !c.quantity.isVolatility() && !c.isUncertainty() {
				c.leaveUnused(`"` + word + `" does not suit it`)
			}
		case c.datum != vle.NoDatum && c.datum != datum:
			c.leaveUnused("it says in two ways from where the pressure counts")
		default:
			c.datum = datum
		}
	}
}

// noteDatum keeps what a line says of all pressures.
func (s *sheet) noteDatum(english string, line int) {
	if datum := datumSaidIn(english); datum != vle.NoDatum {
		s.remarks = append(s.remarks, basisRemark{line: line, datum: datum})
	}
}

// inheritDatum gives a block what was said of the pressures of the block before, unless it has a remark of its own.
// A remark such as "gauge pressure = 9 bar" is about its own value, and ends with it.
func inheritDatum(b, before *block) {
	i := slices.IndexFunc(before.remarks, basisRemark.isOfDatum)
	if i < 0 || slices.ContainsFunc(b.remarks, basisRemark.isOfDatum) {
		return
	}
	remark := before.remarks[i]
	isStatedThere := func(c condition) bool { return c.quantity == pressure && c.line == remark.line }
	wasRestated := slices.ContainsFunc(before.conditions, isStatedThere) && !slices.ContainsFunc(b.conditions, isStatedThere)
	if !wasRestated {
		b.remarks = append(b.remarks, remark)
	}
}

// sharedDatum returns the datum of the pressures that state none: the configured one, or else that of the last remark.
func (t *table) sharedDatum() vle.Datum {
	_, datum := vle.CutDatum(t.rule.Units.P)
	for _, remark := range slices.Backward(t.block.remarks) {
		datum = cmp.Or(datum, remark.datum)
	}
	return datum
}

// settleDatums gives the columns of pressures their datum. One that counts from the atmosphere yields to an absolute one.
func (t *table) settleDatums() {
	shared := t.sharedDatum()
	hasAbsolute := t.columns.some(func(c *column) bool { return c.givesValues() && c.quantity == pressure && c.datum == vle.Absolute })
	for i := range t.columns {
		c := &t.columns[i]
		if c.quantity != pressure || c.isUncertainty() {
			continue
		}
		c.datum = cmp.Or(c.datum, shared)
		if c.usable() && c.datum.IsRelative() && hasAbsolute {
			c.leaveUnused("the absolute pressure is given too")
		}
	}
}

// warnOfDatum says, once for a table, which atmosphere is assumed for a pressure that counts from it.
func (t *table) warnOfDatum(datum vle.Datum, line int, header string) {
	if !datum.IsRelative() || t.warnedOfDatum {
		return
	}
	t.warnedOfDatum = true
	message := "this is a gauge pressure, so an atmosphere of %g kPa is added; if the barometer read otherwise, give absolute pressures"
	if datum == vle.Vacuum {
		message = "a vacuum is taken to count down from an atmosphere of %g kPa; if it counts up from zero, " +
			"write it as an absolute pressure, such as P/mbar(a)"
	}
	t.report(t.at(line).Problem(vle.Warning, message, vle.AtmosphereKPa).In(header))
}
