package outputs

import (
	"strings"
	"testing"

	"congener/internal/vle"
)

func TestTheWorkbookHasTheSameBytesEachTime(t *testing.T) {
	once := written(t, binaryResults(), "xlsx", "report.xlsx")
	if again := written(t, binaryResults(), "xlsx", "report.xlsx"); again != once {
		t.Error("the two differ")
	}
}

func TestTablesHoldOnlyValidText(t *testing.T) {
	r := &vle.Results{Problems: []vle.Problem{vle.Origin{}.Problem(vle.Error, "m\xfcller")}}
	for _, format := range []string{"csv", "parquet"} {
		got := written(t, r, format, format+"/problems."+format)
		if !strings.Contains(got, "müller") || strings.Contains(got, "m\xfcller") {
			t.Errorf("%s has %q", format, got)
		}
	}
}
