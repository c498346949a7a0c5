package shelf

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"congener/internal/testkit"
	"congener/internal/vle"
)

// syntheticResults has more fits than stay in memory, and one comparison more than two pieces hold.
func syntheticResults() *vle.Results {
	results := &vle.Results{}
	for i := range 2*recentCount + 1 {
		results.Fits = append(results.Fits, &vle.Fit{
			Residuals: []vle.Residual{{Measured: float64(i)}},
			Curve:     []vle.CurvePoint{{X1: vle.Some(float64(i))}},
		})
	}
	for i := range 2*comparisonsInPiece + 1 {
		results.Comparisons = append(results.Comparisons, vle.Comparison{X: float64(i)})
	}
	return results
}

// shelved returns a new shelf, with the synthetic results on it.
func shelved(t *testing.T) (*Shelf, *vle.Results) {
	t.Helper()
	s := testkit.Must(Open(filepath.Join(t.TempDir(), "shelf")))
	results := syntheticResults()
	testkit.Check(t, s.Put(results))
	return s, results
}

func TestAllComesBackFromTheShelf(t *testing.T) {
	s, got := shelved(t)
	want := syntheticResults()
	for range 2 {
		for i, f := range got.Fits {
			if f.Residuals != nil || f.Curve != nil {
				t.Errorf("fit %d is still in memory", i)
			}
			if !slices.Equal(f.AllResiduals(), want.Fits[i].Residuals) || !slices.Equal(f.WholeCurve(), want.Fits[i].Curve) {
				t.Errorf("fit %d has %v and %v", i, f.AllResiduals(), f.WholeCurve())
			}
		}
	}
	// The first piece is that in memory, which is empty.
	pieces := slices.Collect(got.AllComparisons)
	if len(pieces) != 1+3 || len(pieces[0]) > 0 || !reflect.DeepEqual(vle.Comparisons(slices.Concat(pieces...)), want.Comparisons) {
		t.Errorf("the comparisons differ, in %d pieces", len(pieces))
	}
	testkit.Check(t, s.Err())
	testkit.Check(t, s.Close())
	if _, err := os.Stat(s.file.Name()); err == nil {
		t.Error("the file stays")
	}
}

func TestOnlyRecentListsSurviveTheLossOfTheFile(t *testing.T) {
	s, results := shelved(t)
	for _, f := range results.Fits[:recentCount+1] {
		f.AllResiduals()
	}
	testkit.Check(t, s.file.Truncate(0))
	for i := 1; i <= recentCount; i++ {
		if got := results.Fits[i].AllResiduals(); len(got) != 1 || got[0].Measured != float64(i) || s.Err() != nil {
			t.Errorf("fit %d has %v, and the error is %v", i, got, s.Err())
		}
	}
	if got := results.Fits[0].AllResiduals(); got != nil || s.Err() == nil {
		t.Errorf("a lost list gives %v and %v", got, s.Err())
	}
	testkit.Check(t, s.Close())
}

func TestPutReportsAFileThatCannotBeWritten(t *testing.T) {
	s, _ := shelved(t)
	testkit.Check(t, s.Close())
	results := syntheticResults()
	if s.Put(&vle.Results{Fits: results.Fits}) == nil || s.Put(&vle.Results{Comparisons: results.Comparisons}) == nil {
		t.Error("no error")
	}
}

func TestNoShelfLeavesAllInMemory(t *testing.T) {
	var s *Shelf
	results := syntheticResults()
	testkit.Check(t, errors.Join(s.Put(results), s.Err(), s.Close()))
	if !reflect.DeepEqual(results, syntheticResults()) {
		t.Error("the results have changed")
	}
}
