package settings

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"congener/internal/vle"
)

// Ruling is what a curator does with points.
type Ruling string

// The rulings.
const (
	ForceIn  Ruling = "keep"
	ForceOut Ruling = "reject"
)

func (r Ruling) validate() error { return oneOf("action", r, ForceIn, ForceOut) }

// Decision keeps or rejects the points that match all of its selectors, which are the fields after Reason.
type Decision struct {
	Action Ruling `json:"action" yaml:"action"`
	Reason string `json:"reason" yaml:"reason"`

	Compound Compound `json:"compound,omitzero" yaml:"compound"`
	// System is the names of all the compounds in the set's order, as the results write them: "ethanol + water".
	System string `json:"system,omitzero" yaml:"system"`
	// Source is any part of the source's name, and SourceIs the whole of it.
	Source   string `json:"source,omitzero"    yaml:"source"`
	SourceIs string `json:"source_is,omitzero" yaml:"source_is"`
	Dataset  string `json:"dataset,omitzero"   yaml:"dataset"`
	// SetWith selects the whole of each set that has a point with these values.
	SetWith *PointValues `json:"set_with,omitzero" yaml:"set_with"`

	File  string `json:"file,omitzero"  yaml:"file"`
	Sheet string `json:"sheet,omitzero" yaml:"sheet"`
	Rows  []int  `json:"rows,omitzero"  yaml:"rows"`

	PointValues `yaml:",inline"`
	// Points selects the points that have the values of any of its items.
	Points []PointValues `json:"points,omitzero" yaml:"points"`
}

func (d Decision) validate() error {
	namesData := d.Compound != "" || d.System != "" || d.Source != "" || d.SourceIs != "" || d.Dataset != "" || d.File != ""
	switch {
	case d.Action == "":
		return fmt.Errorf("a decision needs an action: %s or %s", ForceIn, ForceOut)
	case d.Reason == "":
		return errors.New("a decision needs a written reason")
	case !namesData:
		return errors.New("a decision needs a compound, a source, a dataset or a file")
	case d.Rows != nil && d.File == "":
		return errors.New("a decision with rows needs their file")
	}
	return nil
}

// PointValues selects points by what was measured, in mole fractions, K and kPa. A nil field selects any point.
type PointValues struct {
	TK      *Rounded `json:"T_K,omitzero"     yaml:"T_K"`
	PkPa    *Rounded `json:"P_kPa,omitzero"   yaml:"P_kPa"`
	X1      *Range   `json:"x1,omitzero"      yaml:"x1"`
	X2      *Range   `json:"x2,omitzero"      yaml:"x2"`
	Y1      *Range   `json:"y1,omitzero"      yaml:"y1"`
	Y2      *Range   `json:"y2,omitzero"      yaml:"y2"`
	K1      *Rounded `json:"K1,omitzero"      yaml:"K1"`
	Alpha12 *Rounded `json:"alpha12,omitzero" yaml:"alpha12"`
}

func (v PointValues) validate() error {
	if v == (PointValues{}) {
		return errors.New("a point needs some values, such as {T_K: 333.15, x1: 0.25}")
	}
	return nil
}

// ParsePointValues reads values as a configuration holds them, such as {T_K: 333.15, x1: 0.25}.
func ParsePointValues(text string) (values PointValues, err error) {
	err = yaml.Unmarshal([]byte(text), &values)
	return values, err
}

// Range is an interval of mole fractions, written [from, to]. A single number stands for everything that rounds to it.
type Range struct{ vle.Interval }

// fewestDecimals is the precision of a single fraction that is written with fewer, so that 0.2 does not take in 0.15 to 0.25.
const fewestDecimals = 3

// UnmarshalYAML reads a single number, or a list of two.
func (r *Range) UnmarshalYAML(node *yaml.Node) (err error) {
	r.Interval, err = readInterval(node, fewestDecimals)
	return err
}

// Admits reports whether a value is known and lies in the range. A nil range admits everything.
func (r *Range) Admits(value vle.Opt) bool {
	if r == nil {
		return true
	}
	return value.OK && r.Contains(value.V)
}

// Rounded is like Range, for a quantity other than a fraction. A single number has just the decimals that are written,
// so that 101.3 takes in 101.325.
type Rounded Range

// UnmarshalYAML reads a single number, or a list of two.
func (r *Rounded) UnmarshalYAML(node *yaml.Node) (err error) {
	r.Interval, err = readInterval(node, 0)
	return err
}

// Admits reports whether a value is known and lies in the range. A nil range admits everything.
func (r *Rounded) Admits(value vle.Opt) bool { return (*Range)(r).Admits(value) }

// readInterval reads [from, to], or a single number as all that rounds to it, with at least so many decimals.
func readInterval(node *yaml.Node, leastDecimals int) (vle.Interval, error) {
	if v, err := strconv.ParseFloat(node.Value, 64); err == nil && node.Kind == yaml.ScalarNode && vle.Some(v).OK {
		half := 0.5 * math.Pow10(-max(leastDecimals, decimalsOf(node.Value, v)))
		return vle.Interval{Min: vle.Tidy(v - half), Max: vle.Tidy(v + half)}, nil
	}
	var ends []float64
	err := node.Decode(&ends)
	isRange := err == nil && len(ends) == 2 && ends[0] <= ends[1]
	if !isRange {
		return vle.Interval{}, fmt.Errorf("line %d: give a number, or a range as [from, to]", node.Line)
	}
	return vle.Interval{Min: ends[0], Max: ends[1]}, nil
}

// decimalsOf returns to how many decimals the number v is given by the text in which it was written.
func decimalsOf(text string, v float64) int {
	// The text shows trailing zeros, as in 0.2000.
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	_, written, _ := strings.Cut(mantissa, ".")
	// The value shows the decimals that an exponent adds, as in 2e-5.
	_, needed, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
	return max(len(written), len(needed))
}
