package thermo

// Trouton's rule says that most liquids have the same entropy of vaporization at their normal boiling points,
// about 88 J/(mol K). By the Clausius-Clapeyron equation, that entropy over R is also d ln P/d ln T there.
const (
	// Trouton is that entropy over R. It serves to estimate a vapor pressure.
	Trouton = 10.6
	// TroutonRounded serves where only the scale matters: to compare an error in T with one in P, or to start a search.
	TroutonRounded = 11
)
