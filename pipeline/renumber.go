package pipeline

import (
	"slices"

	"congener/internal/settings"
	"congener/internal/vle"
)

// A row inserted in a table gives a new number to every row below it. So that this does not refit all their
// systems, row numbers are left out of the cache's keys, and cached results get the new numbers when they are read.

// rowsOf lists the places of all the sets and points that the pools hold, in a fixed order.
func rowsOf(pools []*vle.Pool) []vle.Origin {
	var rows []vle.Origin
	for _, pool := range pools {
		for _, set := range slices.Concat(pool.Sets, pool.Guests) {
			rows = append(rows, set.Origin)
			for i := range set.Points {
				rows = append(rows, set.Points[i].Origin)
			}
		}
		for _, binary := range pool.Known.Binaries {
			rows = append(rows, rowsOf([]*vle.Pool{binary.Pool})...)
		}
	}
	return rows
}

// renumber updates the row numbers in cached results. before and after list the same points, by rowsOf: where they
// stood when the results were computed, and where they stand now.
//
// It reports false, and changes nothing, if more than the numbers could differ, so that they must be computed again.
func renumber(results *vle.Results, before, after []vle.Origin, decisions []settings.Decision) bool {
	if slices.Equal(before, after) {
		return true
	}
	newRow := make(map[vle.Origin]int, len(before))
	for i, place := range before {
		newRow[place] = after[i].Row
	}
	isReordered := !slices.Equal(ranks(before), ranks(after))
	if isReordered || decisionNamesMovedRow(decisions, newRow) || quotesRows(results) {
		return false
	}
	for _, place := range places(results) {
		if row, known := newRow[*place]; known {
			place.Row = row
		}
	}
	return true
}

// ranks returns the position of each place in the order of files and rows, which breaks ties between equal points.
func ranks(rows []vle.Origin) []int {
	sorted := slices.Compact(slices.SortedFunc(slices.Values(rows), vle.Origin.Compare))
	positions := make([]int, len(rows))
	for i, place := range rows {
		positions[i], _ = slices.BinarySearchFunc(sorted, place, vle.Origin.Compare)
	}
	return positions
}

// decisionNamesMovedRow reports whether a decision that selects by row could now select another point.
// It ignores which file the decision names, which at worst costs a fit.
func decisionNamesMovedRow(decisions []settings.Decision, newRow map[vle.Origin]int) bool {
	named := map[int]bool{}
	for _, d := range decisions {
		for _, row := range d.Rows {
			named[row] = true
		}
	}
	for old, row := range newRow {
		isNamed := named[old.Row] || named[row]
		if isNamed && row != old.Row {
			return true
		}
	}
	return false
}

// quotesRows reports whether any message in the results names a row. Whatever writes such a message marks its record.
func quotesRows(results *vle.Results) bool {
	isDuplicate := func(p vle.Point) bool { return p.Rule == vle.RuleDuplicate } // its reason names the original
	inSet := func(set *vle.Dataset) bool {
		return set.ReasonQuotesRow || slices.ContainsFunc(set.Points, isDuplicate)
	}
	inFit := func(f *vle.Fit) bool { return f.Failure != nil && f.Failure.QuotesRow }
	return slices.ContainsFunc(results.Datasets, inSet) ||
		slices.ContainsFunc(results.Fits, inFit) ||
		slices.ContainsFunc(results.Problems, func(p vle.Problem) bool { return p.QuotesRow }) ||
		slices.ContainsFunc(results.Verdicts, func(v vle.Verdict) bool { return v.QuotesRow })
}

// places lists every place that the results of a job hold. A test checks that it misses none.
func places(results *vle.Results) []*vle.Origin {
	var all []*vle.Origin
	for _, set := range results.Datasets {
		all = append(all, &set.Origin)
		for i := range set.Points {
			all = append(all, &set.Points[i].Origin)
		}
	}
	for i := range results.Comparisons {
		all = append(all, &results.Comparisons[i].A.Origin, &results.Comparisons[i].B.Origin)
	}
	for i := range results.Areas {
		all = append(all, &results.Areas[i].From.Origin, &results.Areas[i].To.Origin)
	}
	for _, f := range results.Fits {
		for i := range f.Residuals {
			all = append(all, &f.Residuals[i].Origin)
		}
	}
	for i := range results.Problems {
		all = append(all, &results.Problems[i].Origin)
	}
	return all
}
