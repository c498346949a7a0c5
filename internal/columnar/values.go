package columnar

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"congener/internal/text"
)

// Arrow's widest decimal has 32 bytes and 76 digits.
const widestDecimalBytes, mostDecimals = 32, 76

// placeholderOf returns what stands in each cell of a column that holds neither numbers nor text, and "" for any other.
// A date is stored as an integer, which must not pass for a measurement.
func placeholderOf(column *schema.Column) string {
	if column.MaxRepetitionLevel() > 0 {
		return "[list]"
	}
	switch logical := column.LogicalType().(type) {
	case schema.DateLogicalType, *schema.TimeLogicalType, *schema.TimestampLogicalType, schema.IntervalLogicalType:
		return "[time]"
	case schema.UUIDLogicalType, schema.BSONLogicalType:
		return "[bytes]"
	case *schema.DecimalLogicalType:
		if logical.Scale() > mostDecimals {
			return "[long decimal]"
		}
	}
	if column.PhysicalType() == parquet.Types.Int96 {
		return "[time]"
	}
	return ""
}

// nextCell returns the next value of a column as text, and "" for a null.
type nextCell func() (string, error)

// cellReader returns the reader of the values on a chunk's pages.
func cellReader(pages *pageReader) nextCell {
	logical := pages.column.LogicalType()
	// The pages come with the levels of presenceRuns, as those of a column that may hold nulls.
	optional := schema.NewColumn(pages.column.SchemaNode().(*schema.PrimitiveNode), 1, 0)
	switch chunk := file.NewColumnReader(optional, pages, memory.DefaultAllocator, nil).(type) {
	case *file.BooleanColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, strconv.FormatBool)
	case *file.Float32ColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, func(v float32) string { return floatText(float64(v), 32) })
	case *file.Float64ColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, func(v float64) string { return floatText(v, 64) })
	case *file.Int32ColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, func(v int32) string { return integerText(int64(v), uint64(uint32(v)), logical) })
	case *file.Int64ColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, func(v int64) string { return integerText(v, uint64(v), logical) })
	case *file.ByteArrayColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, func(v parquet.ByteArray) string { return bytesText(v, logical) })
	case *file.FixedLenByteArrayColumnChunkReader:
		return oneByOne(pages, chunk.ReadBatch, func(v parquet.FixedLenByteArray) string { return bytesText(v, logical) })
	}
	return func() (string, error) { return "", errDamagedValues }
}

// readBatch is the method of that name of a column's reader.
type readBatch[T any] func(size int64, values []T, definitionLevels, repetitionLevels []int16) (rows int64, read int, err error)

// oneByOne reads single values, so that each text is counted against the limit before the next is made.
func oneByOne[T any](pages *pageReader, read readBatch[T], show func(T) string) nextCell {
	value, level := make([]T, 1), make([]int16, 1)
	return func() (string, error) {
		rows, values, err := read(1, value, level, nil)
		isNull := level[0] == 0
		switch {
		case err != nil, rows != 1, values == 0 && !isNull:
			return "", cmp.Or(pages.err, errDamagedValues)
		case isNull:
			return "", nil
		}
		cell := show(value[0])
		return cell, pages.spend(len(cell))
	}
}

// floatText writes the fewest digits that tell a number from its neighbors of the same size in bits. NaN is no value.
func floatText(v float64, bitSize int) string {
	if math.IsNaN(v) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, bitSize)
}

// integerText writes an integer, which is given as its bits read with a sign and without.
func integerText(signed int64, unsigned uint64, logical schema.LogicalType) string {
	switch logical := logical.(type) {
	case *schema.DecimalLogicalType:
		return decimalText(big.NewInt(signed), logical)
	case *schema.IntLogicalType:
		if !logical.IsSigned() {
			return strconv.FormatUint(unsigned, 10)
		}
	}
	return strconv.FormatInt(signed, 10)
}

func decimalText(digits *big.Int, decimal *schema.DecimalLogicalType) string {
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimal.Scale())), nil)
	return new(big.Rat).SetFrac(digits, divisor).FloatString(int(decimal.Scale()))
}

func bytesText(value []byte, logical schema.LogicalType) string {
	switch logical := logical.(type) {
	case *schema.DecimalLogicalType:
		if len(value) == 0 || len(value) > widestDecimalBytes {
			return "[long decimal]"
		}
		// The digits are a big-endian integer in two's complement.
		digits := new(big.Int).SetBytes(value)
		if int8(value[0]) < 0 {
			digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(value))))
		}
		return decimalText(digits, logical)
	case schema.Float16LogicalType:
		return halfText(binary.LittleEndian.Uint16(value))
	}
	return text.Printable(strings.ToValidUTF8(string(value), "\ufffd"))
}

// halfText writes a float of 16 bits with the fewest digits that round to it.
func halfText(half uint16) string {
	const fractionBits, exponentMask, bias, mostDigits = 10, 0x1f, 15, 5
	exponent, fraction := int(half>>fractionBits&exponentMask), float64(half&(1<<fractionBits-1))
	switch {
	case exponent == exponentMask && fraction != 0:
		return "" // NaN
	case exponent == exponentMask:
		return "Inf"
	case exponent > 0:
		fraction += 1 << fractionBits // the leading 1 is not stored
	}
	step := math.Ldexp(1, max(exponent, 1)-bias-fractionBits)
	v := math.Copysign(fraction*step, float64(int16(half)))
	for digits := 1; digits < mostDigits; digits++ {
		if rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64); math.Abs(rounded-v) < step/2 {
			return floatText(rounded, 64)
		}
	}
	return strconv.FormatFloat(v, 'g', mostDigits, 64)
}
