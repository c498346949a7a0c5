package thermo

// Wilson is Wilson's model, with the parameters A, AT and Offset (a, usually ln(Vj/Vi)):
//
//	ln Λij = aij − (Aij + ATij T)/(R T)     Si = Σj xj Λij
//	ln γi = 1 − ln Si − Σk xk Λki/Sk
//
// Wilson (1964), doi:10.1021/ja01056a002.
const Wilson Model = "wilson"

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

func (wilson) lambda(l *Liquid, i, j int, t float64) float64 {
	return Exp(l.Pairs[i][j].Offset - l.theta(i, j, t, 0))
}

func (m wilson) LnGamma(l *Liquid, t float64, x, out []float64) {
	localTerms(x, out, func(guest, host int) float64 { return m.lambda(l, host, guest, t) })
}

func (m wilson) PrepareBinary(l *Liquid, t float64, p *BinaryTerms) {
	p.Theta = [2]float64{l.theta(0, 1, t, 0), l.theta(1, 0, t, 0)}
	p.factor = [2]float64{m.lambda(l, 1, 0, t), m.lambda(l, 0, 1, t)}
}

func (wilson) Binary(p *BinaryTerms, x1 float64, out *BinaryGamma) {
	term, d := localBinary(x1, p.factor)
	*out = BinaryGamma{Ln: term, DTheta: [2][2]float64{{d[0][1], d[0][0]}, {d[1][1], d[1][0]}}}
}

func (m wilson) PrepareTrace(l *Liquid, t, x2 float64) TraceTerms {
	p := prepareLocalTrace(x2, [2]float64{m.lambda(l, 1, 2, t), m.lambda(l, 2, 1, t)})
	for j := range 2 {
		p.offsetOut[j], p.offsetIn[j] = l.Pairs[1+j][0].Offset, l.Pairs[0][1+j].Offset
	}
	return p
}

func (wilson) Trace(p *TraceTerms, theta, d *[4]float64) float64 { return localTrace(p, theta, d, 1) }
