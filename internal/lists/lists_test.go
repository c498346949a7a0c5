package lists

import (
	"slices"
	"strconv"
	"testing"
)

func TestSelections(t *testing.T) {
	numbers := []int{3, 4, 1, 2}
	isEven := func(n int) bool { return n%2 == 0 }
	if got := Filter(numbers, isEven); !slices.Equal(got, []int{4, 2}) || numbers[0] != 3 {
		t.Errorf("Filter gives %v, and leaves %v", got, numbers)
	}
	if got := Filter([]int{1}, isEven); got != nil {
		t.Errorf("Filter gives %#v where nothing is wanted", got)
	}
	if got := Count(numbers[:3], isEven); got != 1 {
		t.Errorf("Count gives %d", got)
	}
	if All(numbers, isEven) || !All([]int{2, 4}, isEven) || !All(nil, isEven) {
		t.Error("All must hold for even numbers and for none, and only for those")
	}
	if got := Map(numbers, strconv.Itoa); !slices.Equal(got, []string{"3", "4", "1", "2"}) {
		t.Errorf("Map gives %v", got)
	}
}

func TestMedians(t *testing.T) {
	for _, c := range []struct {
		values        []float64
		median, upper float64
	}{
		{[]float64{7}, 7, 7},
		{[]float64{9, 1, 2}, 2, 2},
		{[]float64{9, 1, 4, 2}, 3, 4},
	} {
		given := slices.Clone(c.values)
		if median, upper := Median(given), UpperMedian(given); median != c.median || upper != c.upper {
			t.Errorf("%v: the median is %v and the upper one %v", c.values, median, upper)
		}
		if !slices.Equal(given, c.values) {
			t.Errorf("%v was changed to %v", c.values, given)
		}
	}
	if got := Median(nil); got != 0 {
		t.Errorf("the median of no values is %v", got)
	}
}
