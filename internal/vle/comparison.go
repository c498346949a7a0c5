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
	// K1Percent and Alpha12Percent are the differences of A and B, in percent of the denominator that the settings choose.
	K1Percent, Alpha12Percent Opt
	// Agree means that both differences are within the tolerance.
	Agree bool
	// Rejected is "a" or "b" if the rule rejected that member.
	Rejected string
	// NeedsReview means that the choice between the two rests on an extrapolated curve.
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

// storedComparisons is the form in which gob holds Comparisons.
type storedComparisons struct {
	Components [][]Component
	Members    []Member
	Rows       []storedComparison
}

// storedComparison is a Comparison with indexes in the place of its components and members.
type storedComparison struct {
	// Components, A and B are indexes into the lists of storedComparisons.
	Components, A, B int
	// Rest has the other fields.
	Rest Comparison
}

// GobEncode implements gob.GobEncoder.
func (list Comparisons) GobEncode() ([]byte, error) {
	stored := storedComparisons{Rows: make([]storedComparison, len(list))}
	places := map[Member]int{}
	placeOf := func(m Member) int {
		place, known := places[m]
		if !known {
			place = len(stored.Members)
			stored.Members = append(stored.Members, m)
			places[m] = place
		}
		return place
	}
	for i, c := range list {
		// The comparisons of a pool follow each other, so only a change of components needs a new entry.
		if i == 0 || !slices.Equal(c.Components, list[i-1].Components) {
			stored.Components = append(stored.Components, c.Components)
		}
		row := storedComparison{Components: len(stored.Components) - 1, A: placeOf(c.A), B: placeOf(c.B), Rest: c}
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
		c := row.Rest
		c.Components = stored.Components[row.Components]
		c.A, c.B = stored.Members[row.A], stored.Members[row.B]
		(*list)[i] = c
	}
	return nil
}
