package sources

import "strings"

// The types below are the parts of ThermoML (Frenkel et al. 2006, doi:10.1351/pac200678030541) that are read.

// mlReference points to a compound in any of three ways.
type mlReference struct {
	Index  string `xml:"nCompIndex"`
	Number string `xml:"RegNum>nOrgNum"`
	CAS    string `xml:"RegNum>nCASRNum"`
}

// keys lists the ways in which the reference is written.
func (r mlReference) keys() (keys []string) {
	for i, number := range []string{r.Number, r.CAS, r.Index} {
		if strings.TrimSpace(number) != "" {
			keys = append(keys, [...]string{"", "CAS ", "index "}[i]+strings.TrimSpace(number))
		}
	}
	return keys
}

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
	Rows           []mlRow `xml:"NumValues"`
	line, lastLine int
}

type mlRow struct {
	mlRowValues
	line int
}

type mlRowValues struct {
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
}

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
