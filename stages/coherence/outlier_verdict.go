package coherence

import (
	"math"

	"congener/internal/settings"
	"congener/internal/vle"
)

// These odds are in units of the setting curation.outlier.odds, over which a point is rejected.
const (
	// Over suspectOddsFactor a point is left out and looked into. The limit is low, since the models may yet raise the odds.
	suspectOddsFactor = 0.03
	// Over oddsToReview a point that is kept is marked for review.
	oddsToReview = 0.3
	// Only over oddsToCallMistyped does the reason for a rejection go so far as to say "mistyped".
	oddsToCallMistyped = 10.0
)

// These sizes of an error are in units of the least error that counts: the setting min_y, min_P or min_T_K.
const (
	// sizeToReject is the least error for which a point is rejected; a smaller one may be the smoother's own.
	sizeToReject = 1.2
	// A point that a model meets within sizeMetByModel is no outlier.
	sizeMetByModel = 0.5
	// A model that misses a point by neutralSize leaves its odds as they are.
	// A larger miss raises them, but only up to saturatingSize, since the model may be at fault.
	neutralSize, saturatingSize = 1.5, 1.8
)

// withoutModelFactor multiplies the odds where no model describes the set, so that the smoothers alone must be surer.
const withoutModelFactor = 0.3

// suspect is a point that lies off the curve through the other points.
type suspect struct {
	point *vle.Point
	// odds are those of a gross error against scatter, by the smoothers.
	odds float64
	// finding gives the measured and the expected value, in words.
	finding string
	// quantity is the index of the quantity that is off, and position that of the point along the set.
	quantity, position int
	// signedSize is the size of the error by the smoothers, with the sign of the residual.
	signedSize float64
	// sizeByModels is the size of the error by the nearest model. It is missing if no model describes the set.
	sizeByModels vle.Opt
}

// agreesWithNeighbor reports whether two suspects are neighbors that are off a little, and in the same way.
// Typing errors do not agree like that, so it is the curve that is wrong there.
func (s suspect) agreesWithNeighbor(other suspect) bool {
	areNeighbors := s.position == other.position+1 || other.position == s.position+1
	areOffAlike := s.quantity == other.quantity && s.signedSize*other.signedSize > 0
	areOffLittle := max(math.Abs(s.signedSize), math.Abs(other.signedSize)) < typicalGrossSize
	return areNeighbors && areOffAlike && areOffLittle
}

// modelFactor returns the factor by which the models change the odds.
func (s suspect) modelFactor() float64 {
	switch {
	case !s.sizeByModels.OK:
		return withoutModelFactor
	case s.sizeByModels.V < sizeMetByModel:
		return 0
	default:
		return math.Pow(min(s.sizeByModels.V, saturatingSize)/neutralSize, 3)
	}
}

// markPoint rejects the suspect's point, marks it for review, or leaves it as it is.
func (s suspect) markPoint(rules *settings.Outlier) {
	odds := s.odds * s.modelFactor()
	isLarge := math.Abs(s.signedSize) >= sizeToReject
	switch {
	case isLarge && odds > oddsToCallMistyped*rules.Odds:
		s.point.Mark(vle.Rejected, vle.RuleOutlier, "%s; it, or x, looks mistyped", s.finding)
	case isLarge && odds > rules.Odds:
		s.point.Mark(vle.Rejected, vle.RuleOutlier, "%s, which is more than the set's scatter explains", s.finding)
	case odds > oddsToReview*rules.Odds:
		s.point.Mark(vle.Accepted, vle.RuleOutlier, "%s; it is kept, but needs review", s.finding)
		s.point.NeedsReview = true
		s.point.Finding = s.finding
	}
}
