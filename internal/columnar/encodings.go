package columnar

import (
	"encoding/binary"
	"math/bits"

	"github.com/apache/arrow/go/v17/parquet"
)

const (
	// byteStreamSplit is the number of an encoding that the library lacks.
	byteStreamSplit parquet.Encoding = 9
	// usualIndexBits is a width that some writers give to the indexes of even a small dictionary.
	usualIndexBits = 16
	// largestDeltaBlock is far above the 128 to 2048 values that writers put into a block of differences.
	largestDeltaBlock = 1 << 16
)

// checkValues checks the sizes within a page's values by which the library takes memory. It returns the values
// in an encoding that the library reads. count is the most that there can be.
func (p *pageReader) checkValues(values []byte, encoding parquet.Encoding, count int) ([]byte, parquet.Encoding, error) {
	if len(values) == 0 {
		return nil, parquet.Encodings.Plain, nil // all are null
	}
	sound := true
	switch encoding {
	case parquet.Encodings.PlainDict, parquet.Encodings.RLEDict:
		// The library makes room for as many values as the greatest index asks for.
		sound = int(values[0]) <= max(usualIndexBits, bits.Len(uint(p.dictionarySize)))
	case parquet.Encodings.DeltaBinaryPacked, parquet.Encodings.DeltaLengthByteArray:
		_, sound = skipDeltas(values, count)
	case parquet.Encodings.DeltaByteArray:
		// The lengths of the prefixes come first, and then those of the suffixes.
		var suffixes []byte
		if suffixes, sound = skipDeltas(values, count); sound {
			_, sound = skipDeltas(suffixes, count)
		}
	case byteStreamSplit:
		width := p.column.PhysicalType().ByteSize()
		if p.column.PhysicalType() == parquet.Types.FixedLenByteArray {
			width = p.column.TypeLength()
		}
		if width <= 0 || len(values)%width != 0 {
			return nil, encoding, errPage
		}
		return joinStreams(values, width), parquet.Encodings.Plain, nil
	}
	if !sound {
		return nil, encoding, errPage
	}
	return values, encoding, nil
}

// joinStreams puts values together again that are stored as all their first bytes, then all their second bytes, and so on.
func joinStreams(streams []byte, width int) []byte {
	count := len(streams) / width
	values := make([]byte, len(streams))
	for i, b := range streams {
		values[i%count*width+i/count] = b
	}
	return values
}

// skipDeltas returns what follows a list of integers that is stored as differences, and whether its sizes are sound.
func skipDeltas(data []byte, most int) (rest []byte, sound bool) {
	sound = true
	next := func() uint64 {
		value, length := binary.Uvarint(data)
		sound = sound && length > 0
		data = data[max(length, 0):]
		return value
	}
	blockSize, parts, count := next(), next(), next()
	next() // the first value
	if !sound || blockSize > largestDeltaBlock || parts == 0 || parts > blockSize || count > uint64(most) {
		return nil, false
	}
	// A block has its least difference, a width in bits for each of its parts, and those parts that hold any value.
	partSize := int(blockSize / parts)
	for left := int(count) - 1; left > 0; {
		next()
		if !sound || len(data) < int(parts) {
			return nil, false
		}
		widths := data[:parts]
		data = data[parts:]
		for _, width := range widths {
			if left > 0 {
				data = data[min(len(data), partSize*int(width)/8):]
				left -= partSize
			}
		}
	}
	return data, true
}
