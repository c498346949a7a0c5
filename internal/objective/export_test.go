package objective

// WithoutClosedForm returns an objective on binary data that always takes the general route.
func (o *Objective) WithoutClosedForm() *Objective {
	other, finite := *o, *o.finite
	finite.exact.binary, finite.guide.binary = nil, nil
	other.finite = &finite
	return &other
}

// All lists every objective, also the one that only a consistency test uses.
func All() []*Objective { return all }

// SuitsFinite reports whether the objective is for binary and ternary data.
func (o *Objective) SuitsFinite() bool { return o.finite != nil }

// SuitsTrace reports whether the objective is for a trace solute.
func (o *Objective) SuitsTrace() bool { return o.trace != nil }
