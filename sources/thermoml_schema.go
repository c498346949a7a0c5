package sources

import (
	"cmp"
	"math"
	"strings"

	"congener/internal/vle"
)

// The types below are the parts of ThermoML (Frenkel et al. 2006, doi:10.1351/pac200678030541) that are read.

// mlReference points to a compound in any of three ways.
type mlReference struct {
	Index  string `xml:"nCompIndex"`
	Number string `xml:"RegNum>nOrgNum"`
	CAS    string `xml:"RegNum>nCASRNum"`
}

// keys returns a key for each way in which the reference is written. A prefix keeps the three kinds of number apart.
func (r mlReference) keys() (keys []string) {
	add := func(prefix, number string) {
		if number = strings.TrimSpace(number); number != "" {
			keys = append(keys, prefix+number)
		}
	}
	add("", r.Number)
	add("CAS ", r.CAS)
	add("index ", r.Index)
	return keys
}

// firstKey returns the first of the keys, or "" for a reference to no compound.
func (r mlReference) firstKey() string { return cmp.Or(r.keys()...) }

type mlCompound struct {
	mlReference
	InChIKey string   `xml:"sStandardInChIKey"`
	Names    []string `xml:"sCommonName"`
	IUPAC    string   `xml:"sIUPACName"`
	Formula  string   `xml:"sFormulaMolec"`
}

type mlCitation struct {
	DOI     string   `xml:"sDOI"`
	Authors []string `xml:"sAuthor"`
	Year    string   `xml:"yrPubYr"`
}

// mlChoice is an element with one child of any name, such as <eTemperature>Temperature, K</eTemperature>.
type mlChoice struct {
	Child struct {
		Text       string    `xml:",chardata"`
		Property   string    `xml:"ePropName"`
		Prediction *struct{} `xml:"Prediction"`
	} `xml:",any"`
}

type mlUncertainty struct {
	Standard         float64 `xml:"nStdUncertValue"`
	Expanded         float64 `xml:"nExpandUncertValue"`
	CombinedStandard float64 `xml:"nCombStdUncertValue"`
	CombinedExpanded float64 `xml:"nCombExpandUncertValue"`
}

// standard returns the standard uncertainty, or 0 if none is given. A combined uncertainty goes first,
// and an expanded one is taken to have k = 2.
func (u mlUncertainty) standard() float64 {
	return math.Abs(cmp.Or(u.CombinedStandard, u.CombinedExpanded/expandedCoverage, u.Standard, u.Expanded/expandedCoverage))
}

// mlBlock is a PureOrMixtureData element: rows of measured properties, at constraints that hold for all rows,
// and at variables that each row gives.
type mlBlock struct {
	Components  []mlReference `xml:"Component"`
	Phases      []string      `xml:"PhaseID>ePhase"`
	Properties  []mlProperty  `xml:"Property"`
	Constraints []struct {
		ID struct {
			mlReference
			Type mlChoice `xml:"ConstraintType"`
		} `xml:"ConstraintID"`
		Phase       string        `xml:"ConstraintPhaseID>eConstraintPhase"`
		Value       string        `xml:"nConstraintValue"`
		Uncertainty mlUncertainty `xml:"ConstrUncertainty"`
	} `xml:"Constraint"`
	Variables []struct {
		Number int `xml:"nVarNumber"`
		ID     struct {
			mlReference
			Type mlChoice `xml:"VariableType"`
		} `xml:"VariableID"`
		Phase string `xml:"VarPhaseID>eVarPhase"`
	} `xml:"Variable"`
	Rows []mlRow `xml:"NumValues"`
	// line and lastLine are where the block begins and ends in its file.
	line, lastLine int
}

// pointCount returns such as "3 points".
func (b *mlBlock) pointCount() string { return vle.Count(len(b.Rows), "point") }

// mlRow is one point of a block. Its values refer to the block's variables and properties by their numbers.
type mlRow struct {
	Variables []struct {
		Number      int           `xml:"nVarNumber"`
		Value       string        `xml:"nVarValue"`
		Uncertainty mlUncertainty `xml:"VarUncertainty"`
	} `xml:"VariableValue"`
	Properties []struct {
		Number      int           `xml:"nPropNumber"`
		Value       string        `xml:"nPropValue"`
		Uncertainty mlUncertainty `xml:"PropUncertainty"`
		Combined    mlUncertainty `xml:"CombinedUncertainty"`
	} `xml:"PropertyValue"`
	line int
}

// mlProperty describes a measured quantity of a block.
type mlProperty struct {
	Number int `xml:"nPropNumber"`
	Method struct {
		mlReference
		Group mlChoice `xml:"PropertyGroup"`
	} `xml:"Property-MethodID"`
	Phase         string `xml:"PropPhaseID>ePropPhase"`
	Presentation  string `xml:"ePresentation"`
	StandardState string `xml:"eStandardState"`
}

func (p *mlProperty) name() string { return plainText(p.Method.Group.Child.Property) }
