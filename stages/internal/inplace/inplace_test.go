package inplace

import (
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/vle"
)

// twoPools returns a synthetic system with one set at low and one at high pressure, in the reverse order of its compounds.
func twoPools() *vle.System {
	a, b := &vle.Compound{Component: vle.Component{Name: "a"}}, &vle.Compound{Component: vle.Component{Name: "b"}}
	reversed := []vle.Component{b.Component, a.Component}
	return &vle.System{Compounds: []*vle.Compound{a, b}, Sets: []*vle.Dataset{
		{ID: "low", Kind: kinds.Binary, Components: reversed},
		{ID: "high", Kind: kinds.Binary, Components: reversed, HighPressure: true},
	}}
}

func TestFirstPool(t *testing.T) {
	system := twoPools()
	pool := FirstPool(system, kinds.Dilute)
	if pool.Kind != kinds.Binary || !slices.Equal(pool.Sets, system.Sets[:1]) || !slices.Equal(pool.Compounds, system.Compounds) {
		t.Errorf("got %+v", pool)
	}
	system.Sets = system.Sets[:1]
	if pool := FirstPool(system, kinds.Dilute); !slices.Equal(pool.Sets, system.Sets) {
		t.Errorf("with one pool: got %+v", pool)
	}
	system.Sets = nil
	if pool := FirstPool(system, kinds.Dilute); pool.Kind != kinds.Dilute || !slices.Equal(pool.Compounds, system.Compounds) {
		t.Errorf("without sets: got %+v", pool)
	}
}

func TestApplyChangesTheSystemInPlace(t *testing.T) {
	system := twoPools()
	found := Apply(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) {
		id := pool.Sets[0].ID
		return pool.Excluding(id), &vle.Results{Problems: []vle.Problem{{Message: id}}}
	})
	if !slices.Equal(found.Problems, []vle.Problem{{Message: "low"}, {Message: "high"}}) {
		t.Errorf("got %v", found.Problems)
	}
	for _, set := range system.Sets {
		if set.Excluded != set.ID {
			t.Errorf("%s is excluded for %q", set.ID, set.Excluded)
		}
	}
}
