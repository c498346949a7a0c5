package conclude

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

const underDecisions = "curation.decisions"

// gravity orders the questions, from those that most endanger a published number.
type gravity int

const (
	noFit gravity = iota
	contradiction
	poorFit
	conflict
	dismissedSet
	doubtedPoints
)

type ranked struct {
	vle.Question
	gravity gravity
	// size orders the questions of one gravity, the largest first.
	size float64
}

// questions returns the questions of concluded results, the gravest first.
func questions(r *vle.Results) []vle.Question {
	var all []ranked
	fitted := map[string]bool{}
	for _, f := range r.Fits {
		if f.Recommended {
			fitted[vle.SystemKey(f.Components)] = true
			all = append(all, ofFit(f, r)...)
		}
	}
	for _, set := range r.Datasets {
		all = append(all, ofSet(set, fitted[vle.SystemKey(set.Components)])...)
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.gravity, b.gravity), cmp.Compare(b.size, a.size)) })
	return lists.Map(all, func(q ranked) vle.Question { return q.Question })
}

// decision returns a question that a ruling on a set, or on some of its rows, settles.
func decision(set *vle.Dataset, ruling settings.Ruling, rows []int, finding, answer, reason string) vle.Question {
	selector := "dataset: " + set.ID
	if rows != nil {
		selector += fmt.Sprintf(", file: %s, rows: %s", strconv.Quote(path.Base(set.File)), strings.ReplaceAll(fmt.Sprint(slices.Compact(rows)), " ", ", "))
	}
	return vle.Question{
		Components: set.Components, Set: set, Finding: finding, Answer: answer,
		Under: underDecisions, Line: fmt.Sprintf("- {action: %s, %s, reason: %s}", ruling, selector, reason),
	}
}

func ofSet(set *vle.Dataset, systemIsFitted bool) (found []ranked) {
	points := float64(set.Count(vle.Accepted))
	switch {
	case set.Dismissed:
		q := ranked{decision(set, settings.ForceIn, nil, "It is left out: "+set.Excluded, "If the table is right, keep it", "checked against the source"), dismissedSet, points}
		if !systemIsFitted {
			q.gravity, q.Finding = noFit, "The system has no fit. "+q.Finding
		}
		return []ranked{q}
	case set.Excluded != "":
		return nil
	case set.NeedsReview():
		return []ranked{{decision(set, settings.ForceOut, nil, "It is used, but "+set.Doubt, "If it is the wrong one, reject it", "contradicts other sets"), contradiction, points}}
	}
	if rows, first := doubted(set, vle.Accepted); rows != nil {
		finding := describeDoubt(rows, "kept in spite of a doubt", first)
		found = append(found, ranked{decision(set, settings.ForceOut, rows, finding, "Unless the source confirms it, reject", "off the curve"), doubtedPoints, float64(len(rows)) / points})
	}
	if rows, first := doubted(set, vle.Rejected); rows != nil {
		finding := describeDoubt(rows, "rejected on weak evidence", first)
		found = append(found, ranked{decision(set, settings.ForceIn, rows, finding, "If the source confirms it, keep", "checked against the source"), doubtedPoints, 0})
	}
	return found
}

func doubted(set *vle.Dataset, status vle.PointStatus) (rows []int, first *vle.Point) {
	for i := range set.Points {
		if p := &set.Points[i]; p.NeedsReview && p.Status == status {
			rows, first = append(rows, p.Row), cmp.Or(first, p)
		}
	}
	return rows, first
}

func describeDoubt(rows []int, fate string, first *vle.Point) string {
	reason := cmp.Or(first.Finding, first.Reason) // the fate gives the verdict
	if len(rows) == 1 {
		return fmt.Sprintf("Row %d is %s: %s", first.Row, fate, reason)
	}
	return fmt.Sprintf("%d points are %s, such as row %d: %s", len(rows), fate, first.Row, reason)
}
