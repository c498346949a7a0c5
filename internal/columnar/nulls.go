package columnar

import (
	"encoding/binary"
	"math/bits"
)

// presenceRuns rewrites the definition levels of so many rows as runs of 1 for a value and 0 for a null.
// The library loops forever on a page whose levels or values end early, unless every row has a sound level.
// highest is the level of a row with a value; a column where that is 0 stores no levels.
func presenceRuns(levels []byte, highest int16, rows int) (runs []byte, err error) {
	addRun := func(level byte, length int) {
		present := byte(0)
		if int16(level) == highest {
			present = 1
		}
		runs = append(binary.AppendUvarint(runs, uint64(length)<<1), present)
		rows -= length
	}
	if highest == 0 {
		addRun(0, rows)
	}
	// The limit on a schema's depth keeps a level within a byte.
	width := bits.Len(uint(highest))
	for rows > 0 {
		header, size := binary.Uvarint(levels)
		if size <= 0 || size == len(levels) || header>>1 == 0 {
			return nil, errPage
		}
		levels = levels[size:]
		length := int(min(header>>1, uint64(rows)))

		// An even header begins a run of one level, and an odd one groups of eight levels, packed from the lowest bit up.
		if header%2 == 0 {
			addRun(levels[0], length)
			levels = levels[1:]
			continue
		}
		count := min(8*length, rows)
		if count*width > 8*len(levels) {
			return nil, errPage
		}
		for i := range count {
			level := byte(0)
			for bit := range width {
				at := i*width + bit
				level |= levels[at/8] >> (at % 8) & 1 << bit
			}
			addRun(level, 1)
		}
		levels = levels[min(length*width, len(levels)):]
	}
	return runs, nil
}
