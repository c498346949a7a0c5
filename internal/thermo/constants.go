package thermo

const (
	// GasConstantCal is R in cal/(mol K), rounded as in the papers whose parameters we read.
	GasConstantCal = 1.9872
	// gasConstantKPa is R in kPa cm³/(mol K).
	gasConstantKPa = 8314.462618
	// JoulesPerCalorie is the thermochemical calorie.
	JoulesPerCalorie = 4.184
	// ZeroCelsiusK is 0 °C.
	ZeroCelsiusK = 273.15
	// AtmosphereKPa is the pressure at a normal boiling point.
	AtmosphereKPa = 101.325
)
