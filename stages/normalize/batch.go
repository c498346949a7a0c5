package normalize

import (
	"fmt"
	"slices"

	"congener/internal/derive"
	"congener/internal/kinds"
	"congener/internal/vle"
)

const adviceToNameCompounds = "add the columns component1, component2, or give --components or files.components"

// batch is the rows of one sheet, source, label and list of compounds. It may hold several isotherms and isobars.
type batch struct {
	// first is the first row, which stands for all in what they share.
	first      *vle.Reading
	components []vle.Component
	compounds  []*vle.Compound // an entry is nil where the name could not be resolved
	kind       *kinds.Kind     // nil until recognizeKind has run
	points     []vle.Point
	// fault is why none of the rows can be used, or "". faultRule is the rule under which they are then marked.
	fault     string
	faultRule vle.Rule
	// misfit is why none of a pure compound's rows is a vapor pressure, or "".
	misfit string
}

// addFault records why the batch cannot be used, unless it has a fault already.
func (batch *batch) addFault(fault string) {
	if batch.fault == "" {
		batch.fault = fault
	}
}

// faultInBrief names the sort of the batch's fault, for a summary. The error that reports it has the advice.
func (batch *batch) faultInBrief() string {
	unknown := slices.IndexFunc(batch.compounds, func(c *vle.Compound) bool { return c == nil || c.Unlisted })
	switch {
	case batch.faultRule == vle.RuleUnit:
		return "a unit is not stated"
	case len(batch.components) == 0:
		return "the compounds are not named"
	case unknown >= 0:
		return fmt.Sprintf("unknown compound %q", batch.components[unknown].Name)
	}
	return "it cannot be used as it stands"
}

// deriveValues computes the mole fractions and volatilities of each point from what the table states.
func (batch *batch) deriveValues() {
	isTrace := batch.kind != nil && batch.kind.Trace
	for i := range batch.points {
		derive.Values(&batch.points[i], batch.compounds, isTrace)
	}
}

// batchKey is what the rows of one batch have in common.
type batchKey struct {
	file, sheet, source, label string
	block                      int
	bareT, bareP               bool
	kind                       vle.Kind
	components                 [vle.MaxComponents]string
}

func (b *builder) keyOf(r *vle.Reading) batchKey {
	key := batchKey{
		file:   r.File,
		sheet:  r.Sheet,
		source: vle.SourceKey(r.Source),
		label:  vle.AsItLooks(r.Label),
		block:  r.Block,
		bareT:  r.BareT,
		bareP:  r.BareP,
		kind:   kinds.OfPhenomenon(r.Phenomenon),
	}
	// A compound counts by its identifier where it has one, so that synonyms do not divide a batch.
	for i, name := range r.Components {
		key.components[i] = name
		if compound := b.resolve(name).compound; compound != nil {
			key.components[i] = compound.CAS
		}
	}
	return key
}

// collectBatches groups the readings into batches, in the order of their first rows.
func (b *builder) collectBatches(readings []vle.Reading) []*batch {
	// A name is resolved only once, so its formula must be known by then, whichever row gives it.
	for i := range readings {
		for j, formula := range readings[i].Formulas {
			b.formulas[readings[i].Components[j]] = formula
		}
	}

	var batches []*batch
	byKey := map[batchKey]*batch{}
	rows := map[*batch][]*vle.Reading{}
	for i := range readings {
		r := &readings[i]
		key := b.keyOf(r)
		batch := byKey[key]
		if batch == nil {
			batch = b.newBatch(r)
			byKey[key] = batch
			batches = append(batches, batch)
		}
		rows[batch] = append(rows[batch], r)
	}
	for _, batch := range batches {
		batch.points = newPoints(rows[batch])
	}
	return batches
}

// newBatch returns a batch that has the compounds of its first row, and no points yet.
func (b *builder) newBatch(first *vle.Reading) *batch {
	batch := &batch{first: first, faultRule: vle.RuleCompound}
	if first.Components == nil {
		batch.fault = "the compounds are not named; " + adviceToNameCompounds
		b.Omissions = append(b.Omissions, first.OmitsComponents(likelyComponentCount(first), "in the order of x1 and x2"))
		return batch
	}
	for _, name := range first.Components {
		resolved := b.resolve(name)
		batch.addFault(resolved.fault)
		component := vle.Component{Name: name}
		if resolved.compound != nil {
			component = resolved.compound.Component
			if slices.Contains(batch.compounds, resolved.compound) {
				batch.addFault(component.Name + " is named twice among the components")
			}
		}
		batch.components = append(batch.components, component)
		batch.compounds = append(batch.compounds, resolved.compound)
	}
	return batch
}

// likelyComponentCount tells from the cells of a row how many compounds a table without their names is about.
func likelyComponentCount(r *vle.Reading) int {
	hasThirdFraction := r.X[2].OK || r.Y[2].OK
	hasVolatility := r.K1.OK || r.Alpha12.OK // as of a solute in two solvents
	hasNoFraction := r.X == (vle.Fractions{}) && r.Y == (vle.Fractions{})
	switch {
	case hasThirdFraction || hasVolatility:
		return vle.MaxComponents
	case hasNoFraction && r.Unreadable == "":
		return 1
	default:
		return 2
	}
}

// newPoints makes a point of each reading. It leaves no spare capacity, since points are most of a run's memory.
func newPoints(readings []*vle.Reading) []vle.Point {
	points := make([]vle.Point, len(readings))
	for i, r := range readings {
		// Reason carries the note of a cell such as "n.d." until checkPoints knows whether the value is needed.
		points[i] = vle.Point{Origin: r.Origin, Stated: r.Stated, Status: vle.Accepted, Reason: r.Absent}
		if r.Unreadable != "" {
			points[i].Mark(vle.Incomplete, vle.RuleUnreadable, "%s", r.Unreadable)
		}
	}
	return points
}
