package thermo

// Wilson is Wilson's model, with the parameters A, AT and Offset (a, usually ln(Vj/Vi)):
//
//	ln Λij = aij − (Aij + ATij T)/(R T)     Si = Σj xj Λij
//	ln γi = 1 − ln Si − Σk xk Λki/Sk
//
// Wilson (1964), doi:10.1021/ja01056a002.
const Wilson Model = "wilson"

// wilson is the Formula and the Kernels of Wilson's model. In the form of local.go, Λij is the factor of the
// guest j around the host i.
type wilson struct{}

func (wilson) Traits() Traits {
	return Traits{Lower: -3000, Upper: 12000, UsualTheta: 1, NeverSplits: true, HasOffset: true}
}

// Convention has no form for ChemSep, whose Wilson model has a volume ratio of its own.
func (wilson) Convention() Convention {
	return Convention{
		Title:         "Wilson's model",
		Paper:         "ln Λij = aij − (Aij + ATij T)/(RT)",
		TauFormula:    "Lambda_ij = exp(a + b_K/T), with no further volume ratio; T in K",
		EnergyFormula: "Lambda_ij = exp(-(A + AT T)/(R T)), with no further volume ratio; R = 1.9872 cal/(mol K); T in K",
		TauForm:       boltzmannTauForm,
	}
}

// lambda returns Λij.
func (wilson) lambda(l *Liquid, i, j int, t float64) float64 {
	return Exp(l.Pairs[i][j].Offset - l.theta(i, j, t, 0))
}

func (m wilson) LnGamma(l *Liquid, t float64, x, out []float64) {
	localTerms(x, out, func(guest, host int) float64 { return m.lambda(l, host, guest, t) })
}

func (m wilson) PrepareBinary(l *Liquid, t float64, terms *BinaryTerms) {
	terms.Theta = [2]float64{l.theta(0, 1, t, 0), l.theta(1, 0, t, 0)}
	terms.factor = [2]float64{m.lambda(l, 1, 0, t), m.lambda(l, 0, 1, t)}
}

func (wilson) Binary(terms *BinaryTerms, x1 float64, out *BinaryGamma) {
	lnGamma, slope := localBinary(x1, terms.factor)
	// The factors are Λ21 and Λ12, so their slopes change places to be in θ12 and θ21.
	*out = BinaryGamma{Ln: lnGamma, DTheta: [2][2]float64{{slope[0][1], slope[0][0]}, {slope[1][1], slope[1][0]}}}
}

func (m wilson) PrepareTrace(l *Liquid, t, x2 float64) TraceTerms {
	terms := prepareLocalTrace(x2, [2]float64{m.lambda(l, 1, 2, t), m.lambda(l, 2, 1, t)})
	for j := range 2 {
		terms.guestOffset[j] = l.Pairs[1+j][0].Offset
		terms.hostOffset[j] = l.Pairs[0][1+j].Offset
	}
	return terms
}

func (wilson) Trace(terms *TraceTerms, theta, dTheta *[4]float64) float64 {
	return localTrace(terms, theta, dTheta, guestIsThetaj1)
}
