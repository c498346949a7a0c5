package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/predict"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/outputs"
	"congener/sources"
)

// predictAt answers each row of a table of liquids.
func predictAt(q *Question, l *library.Library, w io.Writer) error {
	if len(q.Compounds)+len(q.X2)+len(q.W2)+len(q.ABV)+len(q.TK)+len(q.PkPa)+q.Grid > 0 {
		return usage("--at takes the compounds, the compositions and T or P from its table; give none of them beside it")
	}
	stored, err := openStored(q.folder(), l)
	if err != nil {
		return usageError{err}
	}
	stored.TraceX1, err = storedTraceX1(q.folder())
	if err != nil {
		return usageError{err}
	}
	data, err := currentFolder.readFile(q.At)
	if err != nil {
		return usage("%s: %w", q.At, withoutPath(err))
	}
	file := sources.Read(q.At, data, []settings.FileRule{{Match: "*", States: true}}, l.Catalog)
	lost := faultsWithoutARow(file)
	if len(file.Readings) == 0 {
		return usageError{errors.Join(append(lost, fmt.Errorf("%s: no rows to predict", q.At))...)}
	}
	return writeBubblePoints(w, predict.Rows(file.Readings, stored, q.choice()), q.Format, lost)
}

// storedTraceX1 returns the setting dilute.max_x1 of a results folder, if its manifest records it.
func storedTraceX1(folder string) (vle.Opt, error) {
	// Only this one key is read, since the others may have had another form in the version that wrote them.
	var m struct {
		Settings struct {
			Dilute struct {
				MaxX1 *float64 `json:"max_x1"`
			} `json:"dilute"`
		} `json:"settings"`
	}
	name := filepath.Join(folder, manifestName)
	data, err := os.ReadFile(name)
	if err != nil {
		return vle.Opt{}, err
	}
	if err := json.Unmarshal(data, &m); err != nil {
		return vle.Opt{}, fmt.Errorf("%s is damaged: %w", name, err)
	}
	if m.Settings.Dilute.MaxX1 == nil {
		return vle.Opt{}, nil
	}
	return vle.Some(*m.Settings.Dilute.MaxX1), nil
}

// faultsWithoutARow returns the problems of a table that no answer will show. An unreadable row gets its fault as its
// note; any other fault could leave rows without an answer in silence.
func faultsWithoutARow(file *sources.File) []error {
	var faults []error
	for _, p := range file.Problems {
		hasRow := slices.ContainsFunc(file.Readings, func(r vle.Reading) bool {
			return r.Unreadable != "" && r.Sheet == p.Sheet && r.Row >= p.Row
		})
		isUnshownError := p.Severity == vle.Error && !hasRow
		if isUnshownError || p.Severity == vle.Warning {
			faults = append(faults, errors.New(outputs.Printable(p.String())))
		}
	}
	return faults
}

// namesSolventFractions reports whether the question gives x2 or w2, which only the solvent of a trace solute has.
func (q *Question) namesSolventFractions() bool { return q.X2 != nil || q.W2 != nil }

// asksForDiagram reports whether two compounds, with either T or P, are meant as a binary.
// With P they may also be two trace solutes, and that reading goes first.
func asksForDiagram(q *Question, l *library.Library) bool {
	holdsOneOfTAndP := (q.TK != nil) != (q.PkPa != nil)
	if len(q.Compounds) != 2 || !holdsOneOfTAndP || q.namesSolventFractions() {
		return false
	}
	if q.TK != nil {
		return true
	}
	_, err := soluteModels(q, l)
	return err != nil
}

// asksForSpirits reports whether the strengths are meant of the binary ethanol + water, and not of a solute's solvent.
// They are if the two compounds are named, or if none is and there is no solute to predict.
func asksForSpirits(q *Question, l *library.Library) bool {
	holdsTAndP := q.TK != nil && q.PkPa != nil
	if q.ABV == nil || q.namesSolventFractions() || holdsTAndP {
		return false
	}
	if len(q.Compounds) == 0 {
		_, err := soluteModels(q, l)
		return err != nil && q.Set == ""
	}
	var named []vle.Component
	for _, name := range q.Compounds {
		if c, err := l.Catalog.Resolve(name); err == nil {
			named = append(named, c.Component)
		}
	}
	return len(q.Compounds) == 2 && vle.EthanolAmong(named) >= 0
}

// predictSpirits writes the bubble points of ethanol + water, at one atmosphere unless the question gives T or P.
func predictSpirits(q Question, l *library.Library, w io.Writer) error {
	if len(q.Compounds) == 0 {
		q.Compounds = []string{vle.EthanolCAS, vle.WaterCAS}
	}
	if q.TK == nil && q.PkPa == nil {
		q.PkPa = []float64{thermo.AtmosphereKPa}
	}
	return predictDiagram(&q, l, w)
}

// predictDiagram writes a binary's table at each T or P.
func predictDiagram(q *Question, l *library.Library, w io.Writer) error {
	models, compounds, err := binaryModels(q, l)
	if err != nil {
		return usageError{err}
	}
	var answers []vle.BubblePoint
	for _, held := range slices.Concat(q.TK, q.PkPa) {
		// Only one of the two lists is given.
		tK := vle.Opt{V: held, OK: q.TK != nil}
		pKPa := vle.Opt{V: held, OK: q.PkPa != nil}
		rows, err := predict.Diagram(models, compounds, tK, pKPa, predict.Liquids{ABV: q.ABV, Grid: q.Grid})
		if err != nil {
			return usageError{err}
		}
		answers = append(answers, rows...)
	}
	return writeBubblePoints(w, answers, q.Format, nil)
}

// binaryModels returns the results' models of two compounds or, if they have none, a built-in solvent set.
func binaryModels(q *Question, l *library.Library) ([]vle.Model, []*vle.Compound, error) {
	stored, errFolder := openStored(q.folder(), l)
	if errFolder != nil {
		// Only the default folder may be absent, since a built-in set can answer without results.
		if q.Results != "" || !errors.Is(errFolder, errNotResults) {
			return nil, nil, errFolder
		}
		stored = l.Open(nil, nil)
	}
	var compounds []*vle.Compound
	for _, name := range q.Compounds {
		c, err := stored.Resolve(name)
		if err != nil {
			return nil, nil, err
		}
		compounds = append(compounds, c)
	}
	if compounds[0].CAS == compounds[1].CAS {
		return nil, nil, fmt.Errorf("%s is named twice", compounds[0].Name)
	}
	if models := stored.Of(compounds, q.choice()); len(models) > 0 {
		return models, compounds, nil
	}
	if m, ok := l.SolventModel(compounds, q.choice()); ok {
		m.Cautions = []string{"a built-in solvent set"}
		return []vle.Model{m}, compounds, nil
	}

	// With a pressure the user may have meant two solutes, so the message also says why that reading failed.
	errBinary := fmt.Errorf("there is no such fit of the binary %s", vle.Names(vle.ComponentsOf(compounds)))
	if q.TK != nil {
		return nil, nil, errors.Join(errBinary, errFolder)
	}
	_, errSolutes := soluteModels(q, l)
	return nil, nil, errors.Join(errBinary, errSolutes, adviceOnSolutes(q, l))
}

// writeBubblePoints writes the answers. It returns ErrIncomplete if there are problems, or some row has no answer.
func writeBubblePoints(w io.Writer, answers []vle.BubblePoint, format string, problems []error) error {
	if err := outputs.WriteBubblePoints(w, answers, format); err != nil {
		return err
	}
	unanswered := lists.Count(answers, func(b vle.BubblePoint) bool { return b.FitID == "" })
	if unanswered > 0 {
		problems = append(problems, fmt.Errorf("%s without an answer; see the notes", vle.Count(unanswered, "row")))
	}
	if problems != nil {
		return fmt.Errorf("%w: %w", ErrIncomplete, errors.Join(problems...))
	}
	return nil
}
