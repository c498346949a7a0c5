package vle

import (
	"bytes"
	"encoding/gob"
	"reflect"
	"testing"
)

func TestComparisonsComeBackFromStorage(t *testing.T) {
	member := func(row int, k1 float64) Member {
		return Member{Origin: Origin{File: "a.csv", Row: row}, DatasetID: "id", Source: "synthetic", K1: Some(k1)}
	}
	first, second := []Component{{Name: "ethanol"}, {Name: "water"}}, []Component{{Name: "methanol"}, {Name: "water"}}
	want := Results{Comparisons: Comparisons{
		{Components: first, X: 0.1, A: member(2, 4), B: member(9, 4.1), Agree: true},
		{Components: first, X: 0.1, A: member(2, 4), B: member(16, 6), K1Percent: Some(50), Rejected: "b", NeedsReview: true},
		{Components: second, X: 0.2, A: member(2, 3), B: member(9, 4.1)},
	}}
	var content bytes.Buffer
	var got Results
	if err := gob.NewEncoder(&content).Encode(want); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&content).Decode(&got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}
