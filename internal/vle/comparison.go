package vle

import (
	"bytes"
	"encoding/gob"
	"slices"
)

// Comparison is the pair rule's look at two points of different sources.
type Comparison struct {
	Components []Component
	X          float64 // x2 of a dilute pair, else x1
	A, B       Member
	// The differences are in percent of the denominator that the settings choose.
	K1Percent, Alpha12Percent Opt
	Agree                     bool
	// Rejected is "a" or "b" if the rule rejected that member.
	Rejected    string
	NeedsReview bool
}

// Member is one point of a Comparison.
type Member struct {
	Origin
	DatasetID, Source string
	K1, Alpha12       Opt
}

// Comparisons is a list that is stored with each point once, since n sources make n² comparisons of the same points.
type Comparisons []Comparison

type storedComparisons struct {
	Components [][]Component
	Members    []Member
	Rows       []storedComparison
}

// storedComparison has the indexes of what Rest lacks.
type storedComparison struct {
	Components, A, B int
	Rest             Comparison
}

// GobEncode implements gob.GobEncoder.
func (list Comparisons) GobEncode() ([]byte, error) {
	stored, places := storedComparisons{Rows: make([]storedComparison, len(list))}, map[Member]int{}
	placeOf := func(m Member) int {
		place, known := places[m]
		if !known {
			place, stored.Members = len(stored.Members), append(stored.Members, m)
			places[m] = place
		}
		return place
	}
	for i, c := range list {
		if i == 0 || !slices.Equal(c.Components, list[i-1].Components) {
			stored.Components = append(stored.Components, c.Components)
		}
		row := storedComparison{len(stored.Components) - 1, placeOf(c.A), placeOf(c.B), c}
		row.Rest.Components, row.Rest.A, row.Rest.B = nil, Member{}, Member{}
		stored.Rows[i] = row
	}
	var content bytes.Buffer
	err := gob.NewEncoder(&content).Encode(stored)
	return content.Bytes(), err
}

// GobDecode implements gob.GobDecoder.
func (list *Comparisons) GobDecode(content []byte) error {
	var stored storedComparisons
	if err := gob.NewDecoder(bytes.NewReader(content)).Decode(&stored); err != nil {
		return err
	}
	*list = make(Comparisons, len(stored.Rows))
	for i, row := range stored.Rows {
		row.Rest.Components, row.Rest.A, row.Rest.B = stored.Components[row.Components], stored.Members[row.A], stored.Members[row.B]
		(*list)[i] = row.Rest
	}
	return nil
}
