package thermo

// Model names an activity-coefficient model.
type Model string

// Formula is the mathematics of a Model whose parameters can be fitted. Every Formula sees the energy of an
// ordered pair as θij = (Aij + ATij (T − T0))/(R T), where AT is the slope of the energy A in T,
// and T0 is its Traits.ReferenceK.
type Formula interface {
	// Traits says which parameters the model has.
	Traits() Traits
	// LnGamma writes ln γ of a liquid of any number of components into out.
	LnGamma(l *Liquid, t float64, x, out []float64)
	// Convention says how the parameters are written in papers and for other programs.
	Convention() Convention
}

// Traits describe the parameters of a model.
type Traits struct {
	// ReferenceK is T0, the temperature at which an energy is A alone.
	ReferenceK float64
	// Lower and Upper bound a fitted energy, in cal/mol.
	Lower, Upper float64
	// UsualTheta is the size of θ that makes a mixture clearly non-ideal, with a ln γ of the order of 1;
	// restraints are measured in it.
	UsualTheta float64
	// NeverSplits means that no parameters give two liquids.
	NeverSplits bool
	// HasNonRandomness means that the model uses Pair.C and Pair.CT.
	HasNonRandomness bool
	// HasOffset means that the model uses Pair.Offset.
	HasOffset bool
	// NeedsSizes means that the model uses Liquid.Sizes, the volume r and the area q of each molecule.
	NeedsSizes bool
}

// formulas is the registry of the models whose parameters can be fitted. PredictiveModels lists the others.
var formulas = []struct {
	model   Model
	formula Formula
}{
	{NRTL, nrtl{}},
	{UNIQUAC, uniquac{}},
	{Wilson, wilson{}},
}

// Models lists the models whose parameters can be fitted, each of which has a Formula.
func Models() []Model {
	var models []Model
	for _, entry := range formulas {
		models = append(models, entry.model)
	}
	return models
}

// Formula returns the model's mathematics. It is nil for a predictive model, and for an unknown name.
func (m Model) Formula() Formula {
	for _, entry := range formulas {
		if entry.model == m {
			return entry.formula
		}
	}
	return nil
}
