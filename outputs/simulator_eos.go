package outputs

import (
	"fmt"

	"congener/internal/lists"
	"congener/internal/vle"
)

const pengRobinsonFormula = "P = RT/(v - b) - a/(v^2 + 2bv - b^2); " +
	"a_i = 0.45724 (R Tc)^2/Pc (1 + m (1 - sqrt(T/Tc)))^2, m = 0.37464 + 1.54226 omega - 0.26992 omega^2; " +
	"b_i = 0.07780 R Tc/Pc; " +
	"a_12 = sqrt(a_1 a_2) (1 - k12_a - k12_b_per_K T); " +
	"b_12 = (b_1 + b_2)/2 (1 - l12); " +
	"a and b quadratic in x; T in K"

// exportedCubicFits returns the fits of Peng-Robinson that go into the simulator files.
func exportedCubicFits(r *vle.Results) []*vle.Fit {
	return lists.Filter(r.Fits, func(f *vle.Fit) bool { return f.Export != nil && f.Cubic() != nil })
}

// pengRobinsonTable has each fit's parameters, with the constants that they hold with and a tie line to check.
func pengRobinsonTable() *table {
	type row = *vle.Fit
	identity := []column[row]{
		textColumn("fit_id", func(f row) string { return f.ID }),
		booleanColumn("recommended", func(f row) bool { return f.Recommended }),
	}
	var constants []column[row]
	for i := range 2 {
		identity = append(identity,
			textColumn(fmt.Sprint("component", i+1), func(f row) string { return f.Components[i].Name }),
			textColumn(fmt.Sprint("cas", i+1), func(f row) string { return f.Components[i].Number() }))
		constants = append(constants,
			floatColumn(fmt.Sprintf("Tc%d_K", i+1), func(f row) float64 { return f.Cubic().Fluids[i].TK }),
			floatColumn(fmt.Sprintf("Pc%d_kPa", i+1), func(f row) float64 { return vle.Tidy(f.Cubic().Fluids[i].PPa / 1000) }),
			floatColumn(fmt.Sprint("omega", i+1), func(f row) float64 { return f.Cubic().Fluids[i].Omega }))
	}
	// The fit has k12 at a reference temperature. Simulators take k12 = a + b T, whose a is the value at 0 K.
	parameters := []column[row]{
		floatColumn("k12_a", func(f row) float64 { return f.Cubic().Pair.K12At(0) }),
		floatColumn("k12_b_per_K", func(f row) float64 { return f.Cubic().Pair.K12TPerK }),
		floatColumn("l12", func(f row) float64 { return f.Cubic().Pair.L12 }),
	}
	return declare("", "", exportedCubicFits, identity, parameters, constants, []column[row]{
		textColumn("formula", func(row) string { return pengRobinsonFormula }),
		floatColumn("check_T_K", func(f row) float64 { return f.Export.Whole.TK }),
		floatColumn("check_P_kPa", func(f row) float64 { return f.Export.Whole.PkPa.V }),
		floatColumn("check_x1", func(f row) float64 { return f.Export.Whole.X[0] }),
		floatColumn("check_y1", func(f row) float64 { return f.Export.Whole.Y[0] }),
		textColumn("flags", func(f row) string { return joinFlags(f.Flags, ";") }),
		floatColumn("measured_T_min_K", func(f row) float64 { return f.Domain.TK.Min }),
		floatColumn("measured_T_max_K", func(f row) float64 { return f.Domain.TK.Max }),
	})
}
