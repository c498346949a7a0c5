package settings

// Curation holds the thresholds of the coherence rules, and the curator's decisions.
type Curation struct {
	Enabled bool `json:"enabled" yaml:"enabled"`
	// Points count as measured at one condition if they differ by no more than SamePressure, which is relative,
	// or SameTemperatureK.
	SamePressure     float64 `json:"same_pressure"      yaml:"same_pressure"`
	SameTemperatureK float64 `json:"same_temperature_K" yaml:"same_temperature_K"`
	// Closure checks that the fractions of a phase sum to 1.
	Closure Check `json:"closure"            yaml:"closure"`
	// Mismatch checks that a stated K1 and a stated alpha12 agree.
	Mismatch   Check      `json:"mismatch"           yaml:"mismatch"`
	CrossCheck CrossCheck `json:"cross_check" yaml:"cross_check"`
	Outlier    Outlier    `json:"outlier" yaml:"outlier"`
	Trend      Trend      `json:"trend"              yaml:"trend"`
	Pair       Pair       `json:"pair"               yaml:"pair"`
	Decisions  []Decision `json:"decisions"          yaml:"decisions"`
}

// Action is what a check does with a point that fails it.
type Action string

// The actions of a check.
const (
	Warn   Action = "warn"
	Reject Action = "reject"
	Off    Action = "off"
)

func (a Action) validate() error { return oneOf("action", a, Warn, Reject, Off) }

// Check is a rule that looks at one point alone.
type Check struct {
	Action    Action  `json:"action"    yaml:"action"`
	Tolerance float64 `json:"tolerance" yaml:"tolerance"`
}

// CrossCheck configures the check of each binary or ternary set against the others.
type CrossCheck struct {
	Enabled bool `json:"enabled" yaml:"enabled"`
	// A set is grossly off if most of its points deviate by more than either of these.
	MinY float64 `json:"min_y" yaml:"min_y"`
	MinP float64 `json:"min_P" yaml:"min_P"` // relative
}

// Outlier configures the screen for mistyped values in binary and ternary sets.
type Outlier struct {
	Enabled bool `json:"enabled" yaml:"enabled"`
	// Odds is the likelihood of a gross error, over that of the set's own scatter, above which a point is rejected.
	Odds float64 `json:"odds" yaml:"odds"`
	// A smaller deviation than these is never called an outlier.
	MinY  float64 `json:"min_y"   yaml:"min_y"`
	MinP  float64 `json:"min_P"   yaml:"min_P"` // relative
	MinTK float64 `json:"min_T_K" yaml:"min_T_K"`
}

// Trend configures the rule that a trace solute's K1 and alpha12 are monotonic in x2.
type Trend struct {
	Enabled   bool    `json:"enabled"   yaml:"enabled"`
	Tolerance float64 `json:"tolerance" yaml:"tolerance"`
	// K1Only limits the rule to K1 for every solute, K1OnlyFor for the named ones.
	K1Only    bool       `json:"k1_only"     yaml:"k1_only"`
	K1OnlyFor []Compound `json:"k1_only_for" yaml:"k1_only_for"`
}

// Denominator says by which of two values their difference is divided.
type Denominator string

// The denominators of a relative difference.
const (
	Smaller Denominator = "min"
	Larger  Denominator = "max"
)

func (d Denominator) validate() error { return oneOf("denominator", d, Smaller, Larger) }

// Pair configures the rule that two sources agree, within Tolerance, at compositions that differ by no more than Window.
type Pair struct {
	Enabled     bool        `json:"enabled"     yaml:"enabled"`
	Tolerance   float64     `json:"tolerance"   yaml:"tolerance"`
	Window      float64     `json:"window"      yaml:"window"`
	Denominator Denominator `json:"denominator" yaml:"denominator"`
}
