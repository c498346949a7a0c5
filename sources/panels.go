package sources

// panels cuts a header where it starts over, as it does when a long table is printed in halves side by side.
// An ordinary header is one panel.
func (h *header) panels() []columnList {
	if !h.repeatsItself() {
		return []columnList{h.columns}
	}
	var panels []columnList
	var sharedTexts columnList
	seen := map[identity]bool{} // in the last panel
	for _, c := range h.columns {
		repeats := c.usable() && seen[c.identity()]
		if c.givesText() && len(panels) <= 1 && !repeats {
			sharedTexts = append(sharedTexts, c)
		}
		if panels == nil || repeats {
			panels = append(panels, nil)
			clear(seen)
		}
		last := len(panels) - 1
		panels[last] = append(panels[last], c)
		seen[c.identity()] = true
	}
	// The source and compounds of the first panel hold for each panel that has no text of its own.
	for i, panel := range panels {
		if !panel.some((*column).givesText) {
			panels[i] = append(panel, sharedTexts...)
		}
	}
	return panels
}

// repeatsItself reports whether the header has two measured values or more, and each of them in several columns.
func (h *header) repeatsItself() bool {
	counts := map[identity]int{}
	for _, c := range h.columns {
		if c.givesValues() && c.quantity.measured() {
			counts[c.identity()]++
		}
	}
	if len(counts) < 2 {
		return false
	}
	hasFractions := false
	for id, count := range counts {
		if count == 1 {
			return false
		}
		hasFractions = hasFractions || id.quantity.isFraction()
	}
	// "T/K, t/°C, P/kPa, P/mmHg" gives a vapor pressure in two units each, and has no second panel.
	inTwoUnits := !hasFractions && h.columns[0].identity() == h.columns[1].identity()
	return !inTwoUnits
}
