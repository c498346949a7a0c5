package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/predict"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/outputs"
)

// Question says what to predict, and from which parameters.
type Question struct {
	// Compounds are the solutes, or the two compounds of a binary. Without any, all solutes are meant.
	Compounds []string
	// Results is a results folder, and Set a parameter set or a predictive model. With both, Set chooses among the folder's.
	Results, Set string
	// Model and FitID choose another fit of a results folder than the recommended one.
	Model, FitID string
	// X2 and W2 are mole and mass fractions of the light solvent; without either, Grid is a number of even steps in x2.
	X2, W2 []float64
	Grid   int
	// TK and PkPa together ask for the phases of each compound with CO2. One of them, with the
	// two compounds of a binary, asks for its P-x-y or T-x-y table, on Grid even steps in x1.
	TK, PkPa []float64
	// Format is "table", "csv" or "json".
	Format string

	// Catalogs and ParameterSets are as in Options.
	Catalogs, ParameterSets []string
	// Solvent is the two compounds of the solvent for a predictive model, the lighter first; by default ethanol and water.
	Solvent []string

	// At names a table of liquids, each with its compounds and its T or P, whose bubble points are wanted.
	At string
	// ABV is strengths in % vol at 20 °C: of the solvent, beside X2 and W2, or of the binary ethanol + water.
	ABV []float64
}

// Predict writes the volatilities of trace solutes over a boiling solvent, the bubble points of
// liquids, or the phases of compounds with CO2. It returns ErrIncomplete if some liquid has no answer.
func Predict(q Question, w io.Writer) error {
	s, err := defaultSetup()
	if err != nil {
		return err
	}
	if err := s.complete(&Options{Catalogs: q.Catalogs, ParameterSets: q.ParameterSets}); err != nil {
		return err
	}
	if !lists.All(slices.Concat(q.TK, q.PkPa), func(v float64) bool { return v > 0 }) {
		return usage("the temperature and the pressure must be positive")
	}
	if !lists.All(q.ABV, vle.Interval{Min: 0, Max: 100}.Contains) {
		return usage("a strength must lie within 0 and 100 %% vol")
	}
	// No option names the sort of answer: it follows from which of them are given.
	switch {
	case q.At != "":
		return predictAt(&q, s.library, w)
	case asksForSpirits(&q, s.library):
		return predictSpirits(q, s.library, w)
	case asksForDiagram(&q, s.library):
		return predictDiagram(&q, s.library, w)
	case q.TK != nil:
		return predictTieLines(&q, s.library, w)
	}
	return predictVolatilities(&q, s.library, w)
}

// predictVolatilities writes the volatilities of trace solutes over their boiling solvent.
func predictVolatilities(q *Question, l *library.Library, w io.Writer) error {
	models, err := soluteModels(q, l)
	if err != nil {
		return usageError{explainNoSolutes(q, l, err)}
	}
	compounds := l.Open(nil, nil)
	if stored, err := openStored(q.folder(), l); err == nil {
		compounds = stored // it may know molar masses that the catalog does not
	}
	solvents := predict.Solvents{X2: q.X2, W2: q.W2, ABV: q.ABV, Grid: q.Grid}
	var all []vle.Prediction
	for i := range models {
		rows, err := solvents.Rows(&models[i], compounds)
		if err != nil {
			return usageError{err}
		}
		rows, err = predict.Volatilities(&models[i], rows, q.PkPa)
		if err != nil {
			return err
		}
		all = append(all, rows...)
	}
	return outputs.WritePredictions(w, all, q.Format)
}

// predictTieLines writes the two phases of each compound with CO2, at each T and P.
func predictTieLines(q *Question, l *library.Library, w io.Writer) error {
	if q.ABV != nil {
		return usage("--abv goes with --pressure for trace solutes, or with one of --temperature and --pressure for ethanol + water")
	}
	if len(q.Compounds) == 0 || len(q.PkPa) == 0 || len(q.TK) == 0 {
		return usage("give two compounds and --temperature for a P-x-y table; " +
			"a prediction with CO2 needs a compound, --temperature and --pressure")
	}
	models, err := gasModels(q, l)
	if err != nil {
		return usageError{errors.Join(err, adviceOnGas(q, l))}
	}
	var all []vle.TieLine
	for i := range models {
		rows, err := predict.TieLines(&models[i], q.TK, q.PkPa)
		if err != nil {
			return err
		}
		all = append(all, rows...)
	}
	return outputs.WriteTieLines(w, all, q.Format)
}

// soluteModels returns the dilute models of a results folder, or of a published set.
func soluteModels(q *Question, l *library.Library) ([]vle.Model, error) {
	if q.Results != "" || q.Set == "" {
		isOfTrace := func(m *vle.Model) bool { return kinds.Of(m.Kind).Trace }
		return storedModels(q, l, isOfTrace, solutePlace)
	}

	// A published set is asked just as a configuration's "predictions" ask it.
	set, err := chooseOne("parameter set", q.Set, l.SetNames())
	if err != nil {
		return nil, err
	}
	request := settings.Prediction{Set: set}
	for _, name := range q.Compounds {
		request.Compounds = append(request.Compounds, settings.Compound(name))
	}
	for _, name := range l.RejoinNames(q.Solvent) {
		request.Solvent = append(request.Solvent, settings.Compound(name))
	}
	if len(request.Solvent) != 0 && len(request.Solvent) != 2 {
		return nil, errors.New("a solvent is two compounds, the lighter first")
	}
	mixtures, err := l.Mixtures(&request)
	if err != nil {
		return nil, err
	}
	models := make([]vle.Model, len(mixtures))
	for i, compounds := range mixtures {
		models[i], err = l.Model(request.Set, compounds)
		if err != nil {
			return nil, err
		}
	}
	return models, nil
}

// gasModels returns the equations of state of a results folder, or the published ones.
func gasModels(q *Question, l *library.Library) ([]vle.Model, error) {
	// As in a configuration's "predictions", the set may be the name of an equation of state.
	if slices.Contains(cubic.Names(), cubic.Name(q.Set)) && q.Model == "" {
		q.Model, q.Set = q.Set, ""
	}
	// Peng-Robinson has only the parameters that a run has fitted.
	if q.Results != "" || strings.EqualFold(q.Model, string(cubic.PengRobinson)) {
		isCubic := func(m *vle.Model) bool { return m.Cubic() != nil }
		return storedModels(q, l, isCubic, placeBesideGas)
	}

	knownSets := []string{catalog.Published, catalog.Revised, catalog.Refitted}
	model, errModel := chooseOne("model", cmp.Or(cubic.Name(q.Model), cubic.PSRK), cubic.Names())
	set, errSet := chooseOne("parameter set", cmp.Or(q.Set, catalog.Published), knownSets)
	if err := errors.Join(errModel, errSet); err != nil {
		return nil, err
	}
	var models []vle.Model
	for _, name := range q.Compounds {
		m, err := l.GasModel(name, model, set)
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, nil
}

func (q *Question) folder() string { return cmp.Or(q.Results, defaultOut) }

func (q *Question) choice() library.Choice {
	return library.Choice{FitID: q.FitID, Model: q.Model, Set: q.Set}
}

// The place among a model's components of the compound by which a question names the model.
const (
	solutePlace    = 0
	placeBesideGas = 1
)

// storedModels returns those models of a results folder that suit and that the question chooses.
// If the question names compounds, it returns for each the models that have the compound at the given place.
func storedModels(q *Question, l *library.Library, suits func(*vle.Model) bool, place int) ([]vle.Model, error) {
	stored, err := openStored(q.folder(), l)
	if err != nil {
		return nil, err
	}
	chosen := q.choice().Among(stored.Models, suits)
	if len(q.Compounds) == 0 {
		if len(chosen) == 0 {
			return nil, fmt.Errorf("%s has no such fit", q.folder())
		}
		return chosen, nil
	}
	var models []vle.Model
	for _, name := range q.Compounds {
		c, err := stored.Resolve(name)
		if err != nil {
			return nil, err
		}
		own := lists.Filter(chosen, func(m vle.Model) bool { return m.Components[place].CAS == c.CAS })
		if len(own) == 0 {
			return nil, fmt.Errorf("%s has no such fit of %s", q.folder(), name)
		}
		models = append(models, own...)
	}
	return models, nil
}
