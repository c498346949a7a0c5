package normalize

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/vle"
)

// strayShare is the share of concentrated rows below which they look like typing errors in a dilute table.
const strayShare = 0.2

// classify finds a batch's kind, and puts a dilute one in the order solute, light solvent, heavy solvent.
func (b *builder) classify(batch *batch) {
	batch.derive()
	switch len(batch.components) {
	case 1:
		batch.kind = vle.VaporPressure
	case vle.MaxComponents:
		batch.kind = vle.Ternary
		if solute, ok := b.findSolute(batch); ok {
			batch.kind = vle.Dilute
			b.putSoluteFirst(batch, solute)
			batch.derive()
		}
	default:
		batch.kind = vle.Binary
	}
}

func (batch *batch) derive() {
	for i := range batch.points {
		setValues(&batch.points[i], batch.compounds, batch.kind == vle.Dilute)
	}
}

// findSolute returns the component that is a trace throughout, if one is.
func (b *builder) findSolute(batch *batch) (int, bool) {
	var stated [vle.MaxComponents]int
	var above [vle.MaxComponents][]*vle.Point
	for i := range batch.points {
		p := &batch.points[i]
		for j, x := range p.Stated.X {
			if x.OK {
				stated[j]++
			}
			// An impossible value says nothing of the kind; the range rule will reject it.
			if x.OK && p.X[j].Or(x.V) > b.method.Dilute.MaxX1 && x.V <= 1 {
				above[j] = append(above[j], p)
			}
		}
	}
	for j := range above {
		// Without x1, the other two fractions tell whether there is room for more than a trace.
		if j == 0 && stated[0] == 0 && batch.leavesRoom() {
			continue
		}
		if len(above[j]) == 0 && (j == 0 || stated[j] > 0) {
			return j, true
		}
	}
	if n := len(above[0]); n > 0 && float64(n) < strayShare*float64(stated[0]) {
		b.Problems = append(b.Problems, above[0][0].Problem(vle.Warning,
			"x1 is above %g in only %d of %d rows, which makes this a ternary set and not a dilute one; correct the value, or raise dilute.max_x1",
			b.method.Dilute.MaxX1, n, stated[0]).In("x1"))
	}
	return 0, false
}

// leavesRoom reports whether x2 and x3 fall well short of 1 in most rows of a table that gives no volatility.
func (batch *batch) leavesRoom() bool {
	const short = 0.02
	rows := 0
	for i := range batch.points {
		if p := &batch.points[i]; p.X[0].Or(0) > short && !p.Stated.K1.OK && !p.Stated.Alpha12.OK {
			rows++
		}
	}
	return 2*rows > len(batch.points)
}

func (b *builder) putSoluteFirst(batch *batch, solute int) {
	order := slices.Insert(slices.Delete([]int{0, 1, 2}, solute, solute+1), 0, solute)
	light, heavy := batch.compounds[order[1]], batch.compounds[order[2]]
	if light != nil && heavy != nil && light.BoilingK.OK && heavy.BoilingK.OK && light.BoilingK.V > heavy.BoilingK.V {
		order[1], order[2] = order[2], order[1]
	}
	if slices.IsSorted(order) {
		return
	}
	batch.components, batch.compounds = reorder(batch.components, order), reorder(batch.compounds, order)
	for i := range batch.points {
		s := &batch.points[i].Stated
		s.X, s.Y = vle.Fractions(reorder(s.X[:], order)), vle.Fractions(reorder(s.Y[:], order))
		if s.Alpha12.OK || s.K1.OK && solute != 0 {
			batch.fault = cmp.Or(batch.fault, "K1 and alpha12 need the solute first and the light solvent second: "+vle.Names(batch.components))
		}
		s.Alpha12 = vle.Measure{}
	}
	b.Problems = append(b.Problems, batch.first.Problem(vle.Info, "the components are renumbered as %s", vle.Names(batch.components)))
}

func reorder[T any](items []T, order []int) []T {
	out := make([]T, len(order))
	for i, from := range order {
		out[i] = items[from]
	}
	return out
}

// checkPoints marks what cannot be used: all of a batch whose compounds lack constants, and single rows that lack a value.
func (b *builder) checkPoints(batch *batch) {
	byMass := slices.ContainsFunc(batch.points, func(p vle.Point) bool { return p.Stated.MassX || p.Stated.MassY })
	for _, c := range batch.compounds {
		if byMass && c != nil && !c.MolarMassGMol.OK {
			batch.fault = cmp.Or(batch.fault, fmt.Sprintf("the catalog has no molar mass for %s, so mass fractions cannot be converted", c.Name))
		}
	}
	if batch.fault != "" {
		b.Problems = append(b.Problems, batch.first.Problem(vle.Error, "%s (%s)", batch.fault, vle.Count(len(batch.points), "row")))
	}
	for i := range batch.points {
		p := &batch.points[i]
		absent := p.Reason
		switch lacks, severity := lacking(p, batch.kind, len(batch.components)); {
		case p.Status != vle.Accepted:
		case batch.fault != "":
			p.Mark(vle.Incomplete, batch.faultRule, "%s", batch.fault)
		case lacks == "":
			p.Reason = ""
		case absent != "":
			p.Mark(vle.Incomplete, vle.RuleMissing, "%s (%s)", lacks, absent)
		default:
			p.Mark(vle.Incomplete, vle.RuleMissing, "%s", lacks)
			if severity != "" {
				b.Problems = append(b.Problems, p.Problem(severity, "%s", lacks))
			}
		}
	}
}

// lacking says what a point needs and does not have. A solute that was not
// detected is an ordinary outcome of a measurement, and so has no severity.
func lacking(p *vle.Point, kind vle.Kind, components int) (string, vle.Severity) {
	var names []string
	need := func(name string, has bool) {
		if !has {
			names = append(names, name)
		}
	}
	if kind == vle.Dilute {
		if !p.K1.OK && !p.Stated.Alpha12.OK && (p.X[1].OK || !p.Stated.X[0].OK || !p.Stated.Y[0].OK) {
			need("x1", p.Stated.X[0].Or(0) != 0)
			need("y1", p.Stated.Y[0].OK)
			return "no K1, since there is no " + strings.Join(names, " and no "), ""
		}
		if p.X[1].OK {
			need("T or P", p.TK.OK || p.PkPa.OK)
		} else {
			need("x2, nor both T and P to infer it from", p.TK.OK && p.PkPa.OK && !p.Stated.MassX)
		}
	} else {
		need("T", p.TK.OK)
		need("P", p.PkPa.OK)
		for i := range components - 1 {
			need(fmt.Sprint("x", i+1), p.X[i].OK)
		}
	}
	if names == nil {
		return "", ""
	}
	// A dew point is a legitimate row of a table, though no objective here can use it.
	if kind != vle.Dilute && p.TK.OK && p.PkPa.OK && p.Y[0].OK {
		return "a dew point: the liquid's composition is not given", ""
	}
	return "the row has no " + strings.Join(names, " and no "), vle.Error
}
