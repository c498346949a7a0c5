package curator

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// mostPointsInAdvice keeps a line that a message proposes short enough to read.
const mostPointsInAdvice = 10

// Audit warns of each decision that selects nothing, or may select other data than it was written for.
// configuration is the name of the file with the decisions.
func Audit(sets []*vle.Dataset, rules *settings.Curation, configuration string) []vle.Problem {
	if !rules.Enabled {
		return nil
	}
	var problems []vle.Problem
	for i := range rules.Decisions {
		d := &rules.Decisions[i]
		if severity, finding := newAudit(d, sets).finding(); finding != "" {
			problem := vle.Origin{File: configuration}.Problem(severity, "decision %d (%s) %s", i+1, d.Reason, finding)
			problems = append(problems, problem)
		}
	}
	return problems
}

// audit is one decision, with what it selects of all a run's sets.
type audit struct {
	decision   *settings.Decision
	all        []*vle.Dataset
	selections []selection
}

// selection is the points of one set that a decision selects. It has at least one.
type selection struct {
	set    *vle.Dataset
	points []*vle.Point
}

func newAudit(d *settings.Decision, sets []*vle.Dataset) *audit {
	a := &audit{decision: d, all: sets}
	for _, set := range sets {
		if indexes := selected(d, set); indexes != nil {
			points := lists.Map(indexes, func(i int) *vle.Point { return &set.Points[i] })
			a.selections = append(a.selections, selection{set: set, points: points})
		}
	}
	return a
}

// finding returns the gravest thing to say of the decision, as the end of a sentence, or "".
func (a *audit) finding() (vle.Severity, string) {
	if a.selections == nil {
		return vle.Warning, "matches no point"
	}
	if lost := a.lostItems(); lost != nil {
		return vle.Warning, fmt.Sprintf("matches no point for item %s of its points", strings.Join(lost, ", "))
	}
	if twins := a.twinsOfID(); len(twins) > 1 {
		const ambiguous = "names its set by an id that has twins: %d sets (%s) differ only by a number, which follows the order " +
			"of the files and sheets. It now selects the set at %v%s"
		return vle.Warning, fmt.Sprintf(ambiguous, len(twins), placesOf(twins), a.selections[0].set.Origin, a.advice())
	}
	if sets := a.setsWithPoint(); len(sets) > 1 {
		const ambiguous = "is ambiguous: %d sets have the point under set_with (%s), and it selects them all; add a file or a sheet"
		return vle.Warning, fmt.Sprintf(ambiguous, len(sets), placesOf(sets))
	}
	if row, count := a.ambiguousRow(); count > 1 {
		const ambiguous = "is ambiguous: row %d has %d points, and it selects them all; name the point by its values, such as x1 and y1"
		return vle.Warning, fmt.Sprintf(ambiguous, row, count)
	}
	if a.decision.Rows != nil {
		return vle.Info, "selects by row, and will fall on other points if rows are inserted" + a.advice()
	}
	return vle.Info, ""
}

// lostItems returns the numbers, from 1, of the items under "points" that select nothing.
func (a *audit) lostItems() []string {
	var lost []string
	for i := range a.decision.Points {
		isItem := func(p *vle.Point) bool { return hasValues(p, &a.decision.Points[i]) }
		if !slices.ContainsFunc(a.selections, func(s selection) bool { return slices.ContainsFunc(s.points, isItem) }) {
			lost = append(lost, fmt.Sprint(i+1))
		}
	}
	return lost
}

// twinsOfID returns, for a decision that names a set by its id, all the sets whose ids differ from that only by a number.
func (a *audit) twinsOfID() []*vle.Dataset {
	id := a.decision.Dataset
	if id != a.selections[0].set.ID {
		return nil
	}
	return lists.Filter(a.all, func(set *vle.Dataset) bool { return vle.WithoutTwinNumber(set.ID) == vle.WithoutTwinNumber(id) })
}

// setsWithPoint returns the sets that the selector set_with has chosen. A mere copy of another set does not count.
func (a *audit) setsWithPoint() []*vle.Dataset {
	if a.decision.SetWith == nil {
		return nil
	}
	isDuplicate := func(p vle.Point) bool { return p.Rule == vle.RuleDuplicate }
	sets := lists.Map(a.selections, func(s selection) *vle.Dataset { return s.set })
	return lists.Filter(sets, func(set *vle.Dataset) bool { return !lists.All(set.Points, isDuplicate) })
}

// ambiguousRow returns a row of the decision that stands for several points, and their count; or a count of 0.
// A row of a wide table, with one point for each solute, is not ambiguous.
func (a *audit) ambiguousRow() (row, count int) {
	type pointOf struct {
		place  vle.Origin
		system string
	}
	byRow := map[int][]pointOf{}
	for _, s := range a.selections {
		for _, p := range s.points {
			byRow[p.Row] = append(byRow[p.Row], pointOf{place: p.Origin, system: vle.SystemKey(s.set.Components)})
		}
	}
	for _, row := range a.decision.Rows {
		points := byRow[row]
		for i, p := range points {
			inAnotherTable := p.place != points[0].place
			if inAnotherTable || slices.Contains(points[:i], p) {
				return row, len(points)
			}
		}
	}
	return 0, 0
}

// advice proposes selectors that follow the data which the decision selects now. It is "" if no short ones would do.
func (a *audit) advice() string {
	if len(a.selections) != 1 {
		return ""
	}
	const proposal = "; if that is right, these selectors will follow the data: "
	switch s := a.selections[0]; {
	case !lists.All(s.points, func(p *vle.Point) bool { return p.Stated.Phenomenon == vle.Boiling && p.Status != vle.Incomplete }):
		return "" // the selectors know only the values of a bubble point
	case len(s.points) == len(s.set.Points) && a.decision.Rows == nil:
		return proposal + SelectorsOfSet(s.set, a.all)
	case len(s.points) <= mostPointsInAdvice:
		return proposal + SelectorsOfPoints(s.set, s.points)
	}
	return ""
}

// placesOf lists where the first few sets begin.
func placesOf(sets []*vle.Dataset) string {
	const mostListed = 4
	places := lists.Map(sets, func(set *vle.Dataset) string { return fmt.Sprint(set.Origin) })
	if len(places) > mostListed {
		places = append(places[:mostListed], "...")
	}
	return strings.Join(places, "; ")
}
