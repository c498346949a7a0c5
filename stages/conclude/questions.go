package conclude

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/curator"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// underDecisions is the key of the configuration under which a curator's rulings go.
const underDecisions = "curation.decisions"

// priority orders the questions. The lowest value comes first, and most endangers a published number.
type priority int

const (
	// noFit is that of a dismissed set whose system is left without a fit.
	noFit priority = iota
	// contradiction is that of a set which is used although it contradicts others.
	contradiction
	// poorFit is that of a recommended fit which misses its data.
	poorFit
	// conflict is that of a joint fit which cannot describe all its kinds of data.
	conflict
	// dismissedSet is that of a set which the tests or the other sets have excluded.
	dismissedSet
	// doubtedPoints is that of single points which need review.
	doubtedPoints
)

// rankedQuestion is a question with what decides its place in the list.
type rankedQuestion struct {
	vle.Question
	priority priority
	// size orders the questions of one priority, the largest first.
	size float64
}

// questions returns what a curator should decide about concluded results, the gravest first.
func questions(r *vle.Results) []vle.Question {
	var all []rankedQuestion
	hasFit := map[string]bool{}
	for _, f := range r.Fits {
		if f.Recommended {
			hasFit[vle.SystemKey(f.Components)] = true
			all = append(all, askAboutFit(f, r.Datasets)...)
		}
	}
	for _, set := range r.Datasets {
		all = append(all, askAboutSet(set, r.Datasets, hasFit[vle.SystemKey(set.Components)])...)
	}
	slices.SortStableFunc(all, func(a, b rankedQuestion) int {
		return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(b.size, a.size))
	})
	return lists.Map(all, func(q rankedQuestion) vle.Question { return q.Question })
}

// proposal is a curator's ruling that would settle a question.
type proposal struct {
	ruling settings.Ruling
	// points lists the points to rule on. If it is nil, the ruling is on the whole set.
	points []*vle.Point
	// finding says what was seen, and answer what the ruling does.
	finding, answer string
	// reason goes into the line of configuration.
	reason string
}

// about returns the question about one of a run's sets, with the line of configuration that makes the ruling.
func (p proposal) about(set *vle.Dataset, all []*vle.Dataset) vle.Question {
	var selectors string
	if p.points == nil {
		selectors = curator.SelectorsOfSet(set, all)
	} else {
		selectors = curator.SelectorsOfPoints(set, p.points)
	}
	return vle.Question{
		Components: set.Components,
		Set:        set,
		Finding:    p.finding,
		Answer:     p.answer,
		Under:      underDecisions,
		Line:       fmt.Sprintf("- {action: %s, %s, reason: %s}", p.ruling, selectors, p.reason),
	}
}

// askAboutSet returns the question about a set as a whole or, if the set is in order, those about its points.
func askAboutSet(set *vle.Dataset, all []*vle.Dataset, systemHasFit bool) []rankedQuestion {
	accepted := float64(set.Count(vle.Accepted))
	switch {
	case set.Dismissed:
		keep := proposal{
			ruling:  settings.ForceIn,
			finding: "It is left out: " + set.Excluded,
			answer:  "If the table is right, keep it",
			reason:  "checked against the source",
		}
		q := rankedQuestion{Question: keep.about(set, all), priority: dismissedSet, size: accepted}
		if !systemHasFit {
			q.priority = noFit
			q.Finding = "The system has no fit. " + q.Finding
		}
		return []rankedQuestion{q}
	case set.Excluded != "":
		return nil // no ruling can bring it back, or a curator has ruled already
	case set.NeedsReview():
		reject := proposal{
			ruling:  settings.ForceOut,
			finding: "It is used, but " + set.Doubt,
			answer:  "If it is the wrong one, reject it",
			reason:  "contradicts other sets",
		}
		return []rankedQuestion{{Question: reject.about(set, all), priority: contradiction, size: accepted}}
	default:
		return askAboutPoints(set, all)
	}
}

// askAboutPoints returns one question for the doubted points of a set that were kept, and one for those that were
// rejected. The kept ones rank higher, by their share of the set, since they bear on the fit.
func askAboutPoints(set *vle.Dataset, all []*vle.Dataset) []rankedQuestion {
	var found []rankedQuestion
	if kept := pointsToReview(set, vle.Accepted); kept != nil {
		reject := proposal{
			ruling:  settings.ForceOut,
			points:  kept,
			finding: describeDoubt(kept, "kept in spite of a doubt"),
			answer:  "Unless the source confirms it, reject",
			reason:  "off the curve",
		}
		share := float64(len(kept)) / float64(set.Count(vle.Accepted))
		found = append(found, rankedQuestion{Question: reject.about(set, all), priority: doubtedPoints, size: share})
	}
	if rejected := pointsToReview(set, vle.Rejected); rejected != nil {
		keep := proposal{
			ruling:  settings.ForceIn,
			points:  rejected,
			finding: describeDoubt(rejected, "rejected on weak evidence"),
			answer:  "If the source confirms it, keep",
			reason:  "checked against the source",
		}
		found = append(found, rankedQuestion{Question: keep.about(set, all), priority: doubtedPoints})
	}
	return found
}

// pointsToReview returns the points of a set that have the status and need review, or nil.
func pointsToReview(set *vle.Dataset, status vle.PointStatus) []*vle.Point {
	var points []*vle.Point
	for i := range set.Points {
		if p := &set.Points[i]; p.NeedsReview && p.Status == status {
			points = append(points, p)
		}
	}
	return points
}

// describeDoubt says what became of some doubted points, and why, with the first as the example.
func describeDoubt(points []*vle.Point, verdict string) string {
	// Reason may end in a verdict of its own, which would be said twice. Finding is the same text without it.
	first := points[0]
	reason := cmp.Or(first.Finding, first.Reason)
	if len(points) == 1 {
		return fmt.Sprintf("Row %d is %s: %s", first.Row, verdict, reason)
	}
	return fmt.Sprintf("%d points are %s, such as row %d: %s", len(points), verdict, first.Row, reason)
}
