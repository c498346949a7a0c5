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

// Point is what a run decided about one point. Values, the numbers as they were stated, identifies it when rows move.
type Point struct {
	File   string          `json:"file"`
	Sheet  string          `json:"sheet,omitzero"`
	Row    int             `json:"row"`
	Values string          `json:"values"`
	Status vle.PointStatus `json:"status"`
	Reason string          `json:"reason,omitzero"`
}

func (p *Point) place() string { return vle.Origin{File: p.File, Sheet: p.Sheet, Row: p.Row}.String() }

// Outcomes yields what a run decided about each of its data sets, in the form in which a results folder stores it.
func Outcomes(r *vle.Results) iter.Seq[Set] {
	verdicts := map[string][]Verdict{}
	for _, v := range r.Verdicts {
		verdicts[v.DatasetID] = append(verdicts[v.DatasetID], Verdict{Test: v.Test, Outcome: v.Outcome, Grade: v.Grade})
	}
	return func(yield func(Set) bool) {
		for _, d := range r.Datasets {
			set := Set{
				ID:       d.ID,
				Name:     fmt.Sprintf("%s (%s)", vle.Names(d.Components), d.Source),
				Excluded: d.Excluded,
				Verdicts: verdicts[d.ID],
			}
			for k := range d.Points {
				p := &d.Points[k]
				set.Points = append(set.Points, Point{
					File: p.File, Sheet: p.Sheet, Row: p.Row,
					Values: formatValues(&p.Stated.Values),
					Status: p.Status, Reason: p.Reason,
				})
			}
			if !yield(set) {
				return
			}
		}
	}
}

// valueNames names the values of a point, in the order of vle.Values.All.
var valueNames = [vle.ValueCount]string{
	"x1", "x2", "x3", "P_kPa", "T_K", "y1", "y2", "y3", "K1", "alpha12", "x1″", "x2″", "hE", "gamma_inf",
}

// formatValues writes the values that are given, as in "x1=0.5 T_K=300".
func formatValues(v *vle.Values) string {
	const digits = 10 // few enough to hide the rounding of a change of units
	var text []byte
	for i, value := range v.All() {
		if !value.OK {
			continue
		}
		if len(text) > 0 {
			text = append(text, ' ')
		}
		text = append(text, valueNames[i]...)
		text = append(text, '=')
		text = strconv.AppendFloat(text, value.V+0, 'g', digits, 64) // adding 0 turns −0 into 0
	}
	return string(text)
}
