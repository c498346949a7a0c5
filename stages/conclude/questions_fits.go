package conclude

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// ofFit asks about a recommended fit that misses its data.
func ofFit(f *vle.Fit, r *vle.Results) (found []ranked) {
	if !f.Has(vle.FlagPoorFit) && !f.Has(vle.FlagConflict) {
		return nil
	}
	own, joined := missesBySet(f, r.Datasets)
	if f.Has(vle.FlagPoorFit) {
		found = ofPoorFit(f, own)
	}
	if f.Has(vle.FlagConflict) && len(joined) > 0 {
		found = append(found, ofConflict(f, joined[0].set))
	}
	return found
}

type setMiss struct {
	set   *vle.Dataset
	share float64
}

// missesBySet lists a fit's sets of its own kind and those that join it, the most missed first.
func missesBySet(f *vle.Fit, sets []*vle.Dataset) (own, joined []setMiss) {
	bySet := map[string]*fit.Comparison{}
	for _, r := range f.AllResiduals() {
		if bySet[r.DatasetID] == nil {
			bySet[r.DatasetID] = &fit.Comparison{}
		}
		bySet[r.DatasetID].Residuals = append(bySet[r.DatasetID].Residuals, r)
	}
	for _, set := range sets {
		if bySet[set.ID] == nil {
			continue
		}
		miss := setMiss{set, fit.MissOf(bySet[set.ID].Statistics())}
		if kinds.IsVLE(set) && len(set.Components) == len(f.Components) {
			own = append(own, miss)
		} else {
			joined = append(joined, miss)
		}
	}
	worstFirst := func(a, b setMiss) int { return cmp.Compare(b.share, a.share) }
	slices.SortStableFunc(own, worstFirst)
	slices.SortStableFunc(joined, worstFirst)
	return own, joined
}

// ofPoorFit blames a set only if it is missed far more than the others. Otherwise no setting mends a trace solute's fit.
func ofPoorFit(f *vle.Fit, sets []setMiss) []ranked {
	const standsOut = 2
	if len(sets) > 1 && sets[0].share > standsOut*sets[len(sets)/2].share {
		if ruledOn(sets[0].set) {
			return nil
		}
		q := decision(sets[0].set, settings.ForceOut, nil, "The fit is poor, and misses this set most", "If it cannot be mended, reject it", "no fit describes it")
		return []ranked{{q, poorFit, f.Miss}}
	}
	if kinds.Of(f.Kind).Trace {
		return nil
	}
	q := vle.Question{
		Components: f.Components, Finding: "The fit is poor, and no one set is to blame. Check the tables and the vapor pressures",
		Answer: "Try the other models", Line: "models: [nrtl, uniquac, wilson]",
	}
	if f.Cubic() != nil {
		q.Finding, q.Line = "The fit is poor, and no one set is to blame. Check the tables and the critical constants", "models: [nrtl, pr, psrk, lcvm, ws]"
	}
	return []ranked{{q, poorFit, f.Miss}}
}

func ofConflict(f *vle.Fit, worst *vle.Dataset) ranked {
	q := vle.Question{
		Components: f.Components, Finding: fmt.Sprintf("One set of parameters cannot describe its %s data with the others", worst.Kind),
		Answer: "Leave that kind out of every system", Under: "fit.weights", Line: string(worst.Kind) + ": 0",
	}
	if kinds.Of(f.Kind).Trace {
		q.Answer, q.Under, q.Line = "Fit each solute to its dilute data alone", "dilute", "with_binaries: false"
	}
	return ranked{q, conflict, 0}
}

// ruledOn reports whether a curator has kept each of the set's points that are in use.
func ruledOn(set *vle.Dataset) bool {
	return !slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.Status == vle.Accepted && p.Rule != vle.RuleCurator })
}
