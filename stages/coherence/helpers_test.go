package coherence

import (
	"math"
	"strings"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The helpers in this file make synthetic points directly, with no table to read.

// absent stands for an empty cell.
var absent = math.NaN()

var ethanolWater = []*vle.Compound{testkit.Compound("ethanol"), testkit.Compound("water")}

func pointOf(v vle.Values) vle.Point {
	return vle.Point{Values: v, Stated: vle.Stated{Values: v}, Status: vle.Accepted}
}

func fractions(values ...float64) (f vle.Fractions) {
	for i, v := range values {
		f[i] = vle.Exact(v)
	}
	return f
}

func binaryPoint(tK, pKPa, x1, y1 float64) vle.Point {
	return pointOf(vle.Values{TK: vle.Exact(tK), PkPa: vle.Exact(pKPa), X: fractions(x1, 1-x1), Y: fractions(y1, 1-y1)})
}

// binarySet returns an isobar of ethanol + water.
func binarySet(source string, points ...vle.Point) *vle.Dataset {
	return &vle.Dataset{Source: source, Kind: kinds.Binary, Condition: vle.Isobaric, Components: vle.ComponentsOf(ethanolWater), Points: points}
}

func binaryPool(sets ...*vle.Dataset) *vle.Pool {
	return &vle.Pool{Kind: kinds.Binary, Compounds: ethanolWater, Sets: sets}
}

// diluteSample returns a point in a set of its own. Its solvent has ln K2 = x2, so that the trend curve is a polynomial in x2.
func diluteSample(source string, x2, k1, alpha12 float64) vle.Sample {
	p := pointOf(vle.Values{K1: vle.Exact(k1), Alpha12: vle.Exact(alpha12)})
	p.Solvent = thermo.Boiling{X2: x2, K2: math.Exp(x2)}
	return vle.Sample{Point: &p, Set: &vle.Dataset{Source: source, Kind: kinds.Dilute}}
}

// statuses returns a dot for each accepted sample, and an x for each other one.
func statuses(samples []vle.Sample) string {
	return strings.Join(lists.Map(samples, func(s vle.Sample) string {
		if s.Status == vle.Accepted {
			return "."
		}
		return "x"
	}), "")
}
