package crosscheck

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/vle"
)

const mmHgPerHPa = 760 / 1013.25

// spoiler puts a slip into a set. spoil reports false if the slip does not suit the set, and cause is part of the expected reason.
type spoiler struct {
	name, cause string
	spoil       func(set *vle.Dataset, pool *vle.Pool, random *rand.Rand) bool
}

func misreadPressures(set *vle.Dataset, withY bool) {
	for i := range set.Points {
		p := &set.Points[i]
		p.PkPa.V *= mmHgPerHPa
		if !withY {
			p.Y = vle.Fractions{}
		}
		p.Stated.Values = p.Values
	}
}

func keepFive(set *vle.Dataset, random *rand.Rand) {
	random.Shuffle(len(set.Points), func(i, j int) { set.Points[i], set.Points[j] = set.Points[j], set.Points[i] })
	set.Points = set.Points[:min(5, len(set.Points))]
}

func pressureSpoiler(name string, withY, short bool) spoiler {
	return spoiler{name: name, cause: "1.333 times too low", spoil: func(set *vle.Dataset, _ *vle.Pool, random *rand.Rand) bool {
		misreadPressures(set, withY)
		if short {
			keepFive(set, random)
		}
		return true
	}}
}

// swap exchanges the components. It suits the sets whose two vapor pressures differ by half or more.
func swap(set *vle.Dataset, pool *vle.Pool, _ *rand.Rand) bool {
	set.Components = []vle.Component{set.Components[1], set.Components[0]}
	tK := set.Points[len(set.Points)/2].TK.V
	return math.Abs(math.Log(pool.Compounds[0].Psat.At(tK)/pool.Compounds[1].Psat.At(tK))) > math.Log(1.5)
}

func TestASpoiledSetOfTheCorpusLeaves(t *testing.T) {
	if testing.Short() {
		t.Skip("fits the whole corpus many times")
	}
	t.Parallel()
	rules := &testkit.Settings(t, "").Curation
	pools := lists.Filter(fixture.Corpus(t, "low_pressure.csv"), func(pool *vle.Pool) bool { return !pool.HighPressure && len(pool.Sets) >= 3 })
	for _, s := range []spoiler{
		pressureSpoiler("mmHg as hPa", true, false), pressureSpoiler("without y", false, false),
		pressureSpoiler("five points", true, true), pressureSpoiler("five points without y", false, true),
		{name: "swapped", cause: "swapped", spoil: swap},
	} {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(2010, 2020))
			var spoiled, left, named, untouched, wronged float64
			for _, pool := range slices.Concat(pools, pools) {
				pool = pool.Clone()
				at := random.IntN(len(pool.Sets))
				if !s.spoil(pool.Sets[at], pool, random) {
					continue
				}
				checked, _ := Run(t.Context(), []*vle.Pool{pool}, rules)
				spoiled, untouched = spoiled+1, untouched+float64(len(pool.Sets)-1)
				for i, set := range checked[0].Sets {
					switch {
					case i == at && set.Excluded == "":
						t.Logf("%s of %s stays, among %d: %s", set.Label, vle.Names(set.Components), len(pool.Sets), set.Doubt)
					case i == at && strings.Contains(set.Excluded, s.cause):
						left, named = left+1, named+1
					case i == at:
						left++
					case set.Excluded != "":
						wronged++
					}
				}
			}
			t.Logf("of %g spoiled sets %.1f%% leave, %.1f%% with the right cause; so do %.2f%% of the others",
				spoiled, 100*left/spoiled, 100*named/spoiled, 100*wronged/untouched)
			if left < 0.97*spoiled || named < 0.85*spoiled || wronged > 0.03*untouched || spoiled < 100 {
				t.Error("of 100 or more spoiled sets 97% should leave, and 85% with the right cause; of the others at most 3%")
			}
		})
	}
}
