// Package classify sorts trace solutes by their volatility. It forwards to internal/stages/classify.
package classify

import (
	"congener/internal/stages/classify"
	"congener/internal/vle"
)

// Solute classifies the solute of a dilute fit at the pressure of its data.
func Solute(fit *vle.Model) (*vle.Classification, error) { return classify.Solute(fit) }
