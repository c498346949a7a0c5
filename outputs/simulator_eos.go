package outputs

import (
	"fmt"

	"congener/internal/vle"
)

const pengRobinsonFormula = "P = RT/(v - b) - a/(v^2 + 2bv - b^2); a_i = 0.45724 (R Tc)^2/Pc (1 + m (1 - sqrt(T/Tc)))^2, m = 0.37464 + 1.54226 omega - 0.26992 omega^2; " +
	"b_i = 0.07780 R Tc/Pc; a_12 = sqrt(a_1 a_2) (1 - k12_a - k12_b_per_K T); b_12 = (b_1 + b_2)/2 (1 - l12); a and b quadratic in x; T in K"

func fittedCubics(r *vle.Results) []*vle.Fit {
	return where(r.Fits, func(f *vle.Fit) bool { return f.Export != nil && f.Cubic() != nil })
}

// pengRobinsonTable gives k12 as a line in T, as simulators take it, with the constants that it holds with and a tie line to check.
func pengRobinsonTable() *table {
	type row = *vle.Fit
	value := func(name string, get func(row) float64) column[row] {
		return amount(name, func(f row) vle.Opt { return vle.Some(get(f)) })
	}
	var names, constants []column[row]
	for i := range 2 {
		names = append(names,
			words(fmt.Sprint("component", i+1), func(f row) string { return f.Components[i].Name }),
			words(fmt.Sprint("cas", i+1), func(f row) string { return f.Components[i].Number() }))
		constants = append(constants,
			value(fmt.Sprintf("Tc%d_K", i+1), func(f row) float64 { return f.Cubic().Fluids[i].TK }),
			value(fmt.Sprintf("Pc%d_kPa", i+1), func(f row) float64 { return vle.Tidy(f.Cubic().Fluids[i].PPa / 1000) }),
			value(fmt.Sprint("omega", i+1), func(f row) float64 { return f.Cubic().Fluids[i].Omega }))
	}
	return declare("", "", fittedCubics,
		[]column[row]{words("fit_id", func(f row) string { return f.ID }), flag("recommended", "", func(f row) bool { return f.Recommended })}, names,
		[]column[row]{
			value("k12_a", func(f row) float64 { return f.Cubic().Pair.K12At(0) }),
			value("k12_b_per_K", func(f row) float64 { return f.Cubic().Pair.K12TPerK }),
			value("l12", func(f row) float64 { return f.Cubic().Pair.L12 }),
		}, constants,
		[]column[row]{
			words("formula", func(row) string { return pengRobinsonFormula }),
			value("check_T_K", func(f row) float64 { return f.Export.Whole.TK }), value("check_P_kPa", func(f row) float64 { return f.Export.Whole.PkPa.V }),
			value("check_x1", func(f row) float64 { return f.Export.Whole.X[0] }), value("check_y1", func(f row) float64 { return f.Export.Whole.Y[0] }),
			words("flags", func(f row) string { return joinFlags(f.Flags, ";") }),
			value("measured_T_min_K", func(f row) float64 { return f.Domain.TK.Min }), value("measured_T_max_K", func(f row) float64 { return f.Domain.TK.Max }),
		})
}
