package configs_test

import (
	"io/fs"
	"path"
	"testing"

	"congener/configs"
	"congener/internal/settings"
	"congener/internal/testkit"
)

func TestEveryExampleIsValidAndHasItsInputs(t *testing.T) {
	examples := testkit.Must(fs.Glob(configs.FS(), "examples/*/*.yaml"))
	if len(examples) == 0 {
		t.Fatal("no example is embedded")
	}
	for _, name := range examples {
		var s settings.Settings
		if err := s.Overlay(testkit.Must(fs.ReadFile(configs.FS(), name))); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, input := range s.Inputs {
			if _, err := fs.Stat(configs.FS(), path.Join(path.Dir(name), input)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

// At 101.325 kPa, ethanol + water has its azeotrope at about x = 0.89 and 351.3 K, as any handbook gives it.
func TestBuiltInSolventSetsHaveTheAzeotrope(t *testing.T) {
	for _, solvent := range testkit.Settings(t, "").Solvents {
		ethanol := testkit.Must(testkit.Compound("ethanol").WithVaporPressure(solvent.VaporPressure))
		water := testkit.Must(testkit.Compound("water").WithVaporPressure(solvent.VaporPressure))
		boiling := testkit.Must(testkit.Must(solvent.Mixture(ethanol, water)).BoilAtPressure(101.325, 0.89))
		testkit.Near(t, solvent.Name+", T/K", boiling.TK, 351.3, 0.3)
		testkit.Near(t, solvent.Name+", K of ethanol", boiling.K2, 1, 0.01)
	}
}
