// Package changes says how two results differ.
package changes

import (
	"fmt"
	"iter"
	"strconv"

	"congener/internal/vle"
)

// Set is what a run decided about a data set. A results folder stores one for each, whatever its formats.
type Set struct {
	ID       string    `json:"dataset_id"`
	Name     string    `json:"name"`
	Excluded string    `json:"excluded,omitzero"`
	Verdicts []Verdict `json:"verdicts,omitzero"`
	Points   []Point   `json:"points"`
}

// Verdict is the outcome of one test.
type Verdict struct {
	Test    vle.Test    `json:"test"`
	Outcome vle.Outcome `json:"verdict"`
	Grade   string      `json:"grade,omitzero"`
}

// Point is a point's status. Its stated values identify it when rows move.
type Point struct {
	File   string          `json:"file"`
	Sheet  string          `json:"sheet,omitzero"`
	Row    int             `json:"row"`
	Values string          `json:"values"`
	Status vle.PointStatus `json:"status"`
	Reason string          `json:"reason,omitzero"`
}

func (p *Point) place() string { return vle.Origin{File: p.File, Sheet: p.Sheet, Row: p.Row}.String() }

// Outcomes yields the decisions of a run.
func Outcomes(r *vle.Results) iter.Seq[Set] {
	verdicts := map[string][]Verdict{}
	for _, v := range r.Verdicts {
		verdicts[v.DatasetID] = append(verdicts[v.DatasetID], Verdict{v.Test, v.Outcome, v.Grade})
	}
	return func(yield func(Set) bool) {
		for _, d := range r.Datasets {
			set := Set{ID: d.ID, Name: fmt.Sprintf("%s (%s)", vle.Names(d.Components), d.Source), Excluded: d.Excluded, Verdicts: verdicts[d.ID]}
			for k := range d.Points {
				p := &d.Points[k]
				set.Points = append(set.Points, Point{p.File, p.Sheet, p.Row, stated(&p.Stated.Values), p.Status, p.Reason})
			}
			if !yield(set) {
				return
			}
		}
	}
}

func stated(v *vle.Values) string {
	var text []byte
	names := [...]string{"x1", "x2", "x3", "P_kPa", "T_K", "y1", "y2", "y3", "K1", "alpha12", "x1″", "x2″", "hE", "gamma_inf"}
	for i, value := range v.All() {
		if value.OK {
			// Ten digits hide the rounding of a change of units, and adding 0 turns −0 into 0.
			text = append(strconv.AppendFloat(append(append(text, names[i]...), '='), value.V+0, 'g', 10, 64), ' ')
		}
	}
	return string(text[:max(0, len(text)-1)])
}
