package conclude

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// blameFactor is how many times the median set's miss the worst set's must exceed for a poor fit to be blamed on it.
// It guards against proposing to reject a set where the model misses all sets about equally.
const blameFactor = 2

// askAboutFit returns the questions about a recommended fit that is poor, or whose kinds of data conflict.
func askAboutFit(f *vle.Fit, sets []*vle.Dataset) []rankedQuestion {
	if !f.Has(vle.FlagPoorFit) && !f.Has(vle.FlagConflict) {
		return nil // before its residuals are read, which may be on the disk
	}
	own, joined := missesBySet(f, sets)
	var found []rankedQuestion
	if f.Has(vle.FlagPoorFit) {
		found = askAboutPoorFit(f, own, sets)
	}
	if f.Has(vle.FlagConflict) && len(joined) > 0 {
		found = append(found, askAboutConflict(f, joined[0].set))
	}
	return found
}

// setMiss is how far a fit misses one set.
type setMiss struct {
	set *vle.Dataset
	// miss is the largest mean deviation, as a share of what makes a fit poor.
	miss float64
}

// missesBySet returns how far a fit misses each set of its own VLE, and each set that joins it. Both lists have the
// worst first, and leave out the sets of which the fit has no residuals.
func missesBySet(f *vle.Fit, sets []*vle.Dataset) (own, joined []setMiss) {
	residualsOf := map[string][]vle.Residual{}
	for _, r := range f.AllResiduals() {
		residualsOf[r.DatasetID] = append(residualsOf[r.DatasetID], r)
	}
	for _, set := range sets {
		if residualsOf[set.ID] == nil {
			continue
		}
		comparison := fit.Comparison{Residuals: residualsOf[set.ID]}
		missed := setMiss{set: set, miss: fit.MissOf(comparison.Statistics())}
		// Binary VLE in the fit of a trace solute has fewer components than the fit, and counts as joined.
		if kinds.IsVLE(set) && len(set.Components) == len(f.Components) {
			own = append(own, missed)
		} else {
			joined = append(joined, missed)
		}
	}
	worstFirst := func(a, b setMiss) int { return cmp.Compare(b.miss, a.miss) }
	slices.SortStableFunc(own, worstFirst)
	slices.SortStableFunc(joined, worstFirst)
	return own, joined
}

// askAboutPoorFit proposes to reject a set that is missed far more than the others, or else to try other models.
func askAboutPoorFit(f *vle.Fit, worstFirst []setMiss, all []*vle.Dataset) []rankedQuestion {
	if worst := setToBlame(worstFirst); worst != nil {
		if keptByCurator(worst) {
			return nil
		}
		reject := proposal{
			ruling:  settings.ForceOut,
			finding: "The fit is poor, and misses this set most",
			answer:  "If it cannot be mended, reject it",
			reason:  "no fit describes it",
		}
		return []rankedQuestion{{Question: reject.about(worst, all), priority: poorFit, size: f.Miss}}
	}
	if kinds.Of(f.Kind).Trace {
		return nil // no setting mends the fit of a trace solute
	}

	constants, models := "vapor pressures", namesOf(thermo.Models())
	if f.Cubic() != nil {
		// NRTL stays in the list for the run's systems at low pressure.
		constants = "critical constants"
		models = append([]string{string(thermo.NRTL), string(cubic.PengRobinson)}, namesOf(cubic.Names())...)
	}
	q := vle.Question{
		Components: f.Components,
		Finding:    "The fit is poor, and no one set is to blame. Check the tables and the " + constants,
		Answer:     "Try the other models",
		Line:       "models: [" + strings.Join(models, ", ") + "]",
	}
	return []rankedQuestion{{Question: q, priority: poorFit, size: f.Miss}}
}

func namesOf[Name ~string](models []Name) []string {
	return lists.Map(models, func(model Name) string { return string(model) })
}

// setToBlame returns the most missed set if it stands out from the others, and else nil.
func setToBlame(worstFirst []setMiss) *vle.Dataset {
	if len(worstFirst) < 2 {
		return nil
	}
	worst, median := worstFirst[0], worstFirst[len(worstFirst)/2]
	if worst.miss > blameFactor*median.miss {
		return worst.set
	}
	return nil
}

// askAboutConflict proposes to fit without the joined data, of which worst is the most missed set.
func askAboutConflict(f *vle.Fit, worst *vle.Dataset) rankedQuestion {
	q := vle.Question{
		Components: f.Components,
		Finding:    fmt.Sprintf("One set of parameters cannot describe its %s data with the others", worst.Kind),
		Answer:     "Leave that kind out of every system",
		Under:      "fit.weights",
		Line:       string(worst.Kind) + ": 0",
	}
	if kinds.Of(f.Kind).Trace {
		q.Answer = "Fit each solute to its dilute data alone"
		q.Under = "dilute"
		q.Line = "with_binaries: false"
	}
	return rankedQuestion{Question: q, priority: conflict}
}

// keptByCurator reports whether a curator has ruled on every accepted point of a set, and so has answered already.
func keptByCurator(set *vle.Dataset) bool {
	return lists.All(set.Points, func(p vle.Point) bool { return p.Status != vle.Accepted || p.Rule == vle.RuleCurator })
}
