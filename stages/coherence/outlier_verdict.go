package coherence

import (
	"math"

	"congener/internal/settings"
	"congener/internal/vle"
)

// Odds are in units of the setting's, and sizes in units of the least error that counts.
const (
	// A point is looked into from the odds suspicion, reviewed from doubt, and called mistyped from conviction.
	suspicion, doubt, conviction = 0.03, 0.3, 10.0
	// clearSize is the least error for which a point goes; a smaller one may be the smoother's own.
	clearSize = 1.2
	// A guide that misses a point by under followedSize acquits it. At neutralSize it leaves the odds as they are, and beyond mostSize it adds no more.
	followedSize, neutralSize, mostSize = 0.5, 1.5, 1.8
	// unguided multiplies the odds where no model describes the set.
	unguided = 0.3
)

// suspect is a point that lies off the others' curve.
type suspect struct {
	point   *vle.Point
	odds    float64
	finding string
	// rank is its place along the set; size is its error, with the sign.
	channel, rank int
	size          float64
	// offGuides is the size of its error by the nearest guide, if there is one.
	offGuides vle.Opt
}

// supports reports whether two neighbors are off a little, and the same way. Slips of the hand do not agree so; it is the curve that is wrong there.
func (s suspect) supports(other suspect) bool {
	return s.channel == other.channel && max(s.rank-other.rank, other.rank-s.rank) == 1 && s.size*other.size > 0 && max(math.Abs(s.size), math.Abs(other.size)) < grossFactor
}

// corroboration is the factor by which the guides change the odds.
func (s suspect) corroboration() float64 {
	switch {
	case !s.offGuides.OK:
		return unguided
	case s.offGuides.V < followedSize:
		return 0
	}
	return math.Pow(min(s.offGuides.V, mostSize)/neutralSize, 3)
}

// decide rejects the point, marks it for review, or leaves it.
func (s suspect) decide(rules *settings.Outlier) {
	odds, large := s.odds*s.corroboration(), math.Abs(s.size) >= clearSize
	switch {
	case large && odds > conviction*rules.Odds:
		s.point.Mark(vle.Rejected, vle.RuleOutlier, "%s; it, or x, looks mistyped", s.finding)
	case large && odds > rules.Odds:
		s.point.Mark(vle.Rejected, vle.RuleOutlier, "%s, which is more than the set's scatter explains", s.finding)
	case odds > doubt*rules.Odds:
		s.point.Mark(vle.Accepted, vle.RuleOutlier, "%s; it is kept, but needs review", s.finding)
		s.point.NeedsReview, s.point.Finding = true, s.finding
	}
}
