package columnar

import (
	"bytes"
	"errors"
	"math"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
	"github.com/pierrec/lz4/v4"

	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/text"
)

var limits = grid.Limits{UnpackedBytes: 1 << 20, Rows: 1000, Cells: 10_000, Depth: 64}

// column is a synthetic column, whose second row is null.
type column struct {
	node  schema.Node
	write func(file.ColumnChunkWriter)
}

func newColumn[T any](name string, physical parquet.Type, logical schema.LogicalType, length int, values ...T) column {
	type writer interface {
		WriteBatch([]T, []int16, []int16) (int64, error)
	}
	levels := slices.Insert(slices.Repeat([]int16{1}, len(values)), 1, 0)
	return column{
		node:  testkit.Must(schema.NewPrimitiveNodeLogical(name, parquet.Repetitions.Optional, logical, physical, length, -1)),
		write: func(w file.ColumnChunkWriter) { testkit.Must(w.(writer).WriteBatch(values, levels, nil)) },
	}
}

// write returns a file with the same rows in each of two groups. pandas is what that library says of the table.
func write(columns []column, pandas string, properties ...parquet.WriterProperty) []byte {
	var out bytes.Buffer
	nodes := lists.Map(columns, func(c column) schema.Node { return c.node })
	root := testkit.Must(schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, -1))
	w := file.NewParquetWriter(&out, root, file.WithWriterProps(parquet.NewWriterProperties(properties...)))
	err := w.AppendKeyValueMetadata("pandas", pandas)
	for range 2 {
		group := w.AppendRowGroup()
		for _, c := range columns {
			c.write(testkit.Must(group.NextColumn()))
		}
		err = errors.Join(err, group.Close())
	}
	err = errors.Join(err, w.Close())
	return testkit.Must(out.Bytes(), err)
}

func rowsOf(data []byte, limits grid.Limits) ([][]string, error) {
	book, err := Open(data, limits)
	if err != nil {
		return nil, err
	}
	return lists.Map(testkit.Must(book.Tabs[0].Read()).Rows, func(r text.Record) []string { return r.Fields }), nil
}

var (
	none      = schema.NoLogicalType{}
	types     = parquet.Types
	everyType = []column{
		newColumn("f32", types.Float, none, -1, float32(0.1), 351.45),
		newColumn("f64", types.Double, none, -1, 1e-5, math.NaN()),
		newColumn("f16", types.FixedLenByteArray, schema.Float16LogicalType{}, 2, parquet.FixedLenByteArray{0x66, 0x2e}, []byte{0, 0xc1}),
		newColumn("i64", types.Int64, none, -1, int64(-3), 101325),
		newColumn("u32", types.Int32, schema.NewIntLogicalType(32, false), -1, int32(-1), 7),
		newColumn("d32", types.Int32, schema.NewDecimalLogicalType(6, 3), -1, int32(101325), -5),
		newColumn("d128", types.FixedLenByteArray, schema.NewDecimalLogicalType(4, 2), 2, parquet.FixedLenByteArray{1, 0}, []byte{0xff, 0xfe}),
		newColumn("text", types.ByteArray, schema.StringLogicalType{}, -1, parquet.ByteArray("water"), []byte("wa\xff")),
		newColumn("truth", types.Boolean, none, -1, true, false),
		newColumn("t", types.Int32, schema.DateLogicalType{}, -1, int32(350), 351),
		newColumn("__index_level_0__", types.Int64, none, -1, int64(4), 9),
	}
	// options are the ways to write a file. The seeds of the fuzz test are the first few.
	options = [][]parquet.WriterProperty{
		{},
		{parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false)},
		{parquet.WithDictionaryDefault(false), parquet.WithEncodingFor("i64", parquet.Encodings.DeltaBinaryPacked),
			parquet.WithEncodingFor("text", parquet.Encodings.DeltaByteArray), parquet.WithDataPageVersion(parquet.DataPageV2)},
		{parquet.WithCompression(compress.Codecs.Zstd), parquet.WithCompressionLevel(1), parquet.WithDataPageVersion(parquet.DataPageV2)},
		{parquet.WithCompression(compress.Codecs.Gzip), parquet.WithDictionaryDefault(false),
			parquet.WithEncodingFor("text", parquet.Encodings.DeltaLengthByteArray)},
		{parquet.WithCompression(compress.Codecs.Brotli), parquet.WithCompressionLevel(1)},
	}
)

func TestEveryTypeInEveryWayOfWriting(t *testing.T) {
	header := []string{"f32", "f64", "f16", "i64", "u32", "d32", "d128", "text", "truth", "t"}
	group := [][]string{
		{"0.1", "1e-05", "0.1", "-3", "4294967295", "101.325", "2.56", "water", "true", "[time]"},
		{"", "", "", "", "", "", "", "", "", "[time]"},
		{"351.45", "", "-2.5", "101325", "7", "-0.005", "-0.02", "wa\ufffd", "false", "[time]"},
	}
	for i, properties := range options {
		got, err := rowsOf(write(everyType, "", properties...), limits)
		testkit.Check(t, err)
		expect.Equal(t, "way "+strconv.Itoa(i), got, slices.Concat([][]string{header}, group, group))
	}
}

func TestManyPages(t *testing.T) {
	const count = 300
	var integers []int64
	var words []parquet.ByteArray
	for i := range int64(count) {
		integers, words = append(integers, i*i%97), append(words, []byte("run "+strconv.FormatInt(i*i, 10)))
	}
	columns := []column{newColumn("i64", types.Int64, none, -1, integers...), newColumn("text", types.ByteArray, none, -1, words...)}
	small := []parquet.WriterProperty{parquet.WithDataPageSize(50), parquet.WithBatchSize(140), parquet.WithDictionaryPageSizeLimit(600)}
	for _, properties := range [][]parquet.WriterProperty{options[0], options[2]} {
		got, err := rowsOf(write(columns, "", slices.Concat(properties, small)...), limits)
		testkit.Check(t, err)
		for i, row := range got[1:] {
			expect.List(t, "row", row, strconv.FormatInt(integers[i%count], 10), string(words[i%count]))
		}
		expect.Same(t, "rows", len(got), 1+2*count)
	}
}

func TestNamedRangeIsAColumn(t *testing.T) {
	const pandas = `{"index_columns": [{"kind": "range", "name": "T/K", "start": 300, "stop": 360, "step": 10}]}`
	got := testkit.Must(rowsOf(write(everyType[:1], pandas), limits))
	expect.Equal(t, "rows", got[:4], [][]string{{"f32", "T/K"}, {"0.1", "300"}, {"", "310"}, {"351.45", "320"}})
}

func TestWhatTheLibraryLacks(t *testing.T) {
	expect.List(t, "split streams", joinStreams([]byte{1, 3, 5, 2, 4, 6}, 2), 1, 2, 3, 4, 5, 6)

	content := bytes.Repeat([]byte("abc"), 40)
	packed := make([]byte, lz4.CompressBlockBound(len(content)))
	packed = packed[:testkit.Must(lz4.CompressBlock(content, packed, nil))]
	expect.Equal(t, "LZ4", testkit.Must((&pageReader{codec: lz4Raw}).unpack(packed, len(content))), content)

	_, err := (&pageReader{codec: compress.Codecs.Lzo}).unpack(packed, len(content))
	expect.Error(t, err, "the compression LZO")
}

func TestLevelsCoverEveryRow(t *testing.T) {
	// A run of two values, and then the levels 2, 1 and 2 in two bits each.
	levels := []byte{2 << 1, 2, 1<<1 | 1, 0b10_01_10, 0}
	expect.List(t, "runs", testkit.Must(presenceRuns(levels, 2, 5)), 4, 1, 2, 1, 2, 0, 2, 1)
	_, err := presenceRuns(levels[:2], 2, 5)
	expect.Same(t, "levels that end early", err, errPage)
}

func TestLimits(t *testing.T) {
	data := write(everyType, "")
	for name, lower := range map[string]func(*grid.Limits){
		"rows":  func(l *grid.Limits) { l.Rows = 5 },
		"cells": func(l *grid.Limits) { l.Cells = 69 },
		"bytes": func(l *grid.Limits) { l.UnpackedBytes = 100 },
		"depth": func(l *grid.Limits) { l.Depth = 1 },
	} {
		lowered := limits
		lower(&lowered)
		_, err := Open(data, lowered)
		expect.Same(t, name, errors.Is(err, grid.ErrLimit), true)
	}
}

func TestDamage(t *testing.T) {
	data := write(everyType[:2], "", options[1]...)
	_, err := Open(data[:len(data)-1], limits)
	expect.Error(t, err, "its end is missing")
	for i := 0; i < len(data); i += 5 {
		damaged := slices.Clone(data)
		damaged[i] ^= 0xff
		if book, err := Open(damaged, limits); (book == nil) == (err == nil) {
			t.Errorf("byte %d gives %v and %v", i, book, err)
		}
	}
}

func FuzzFile(f *testing.F) {
	for _, properties := range options[:3] {
		f.Add(write([]column{everyType[3], everyType[6], everyType[7]}, "", append(properties, parquet.WithStats(false))...))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		rows, _ := rowsOf(data, limits)
		runtime.ReadMemStats(&after)
		const mostBytes = 64 << 20
		if taken := after.TotalAlloc - before.TotalAlloc; taken > mostBytes || len(rows) > limits.Rows+1 {
			t.Errorf("%d rows took %d bytes", len(rows), taken)
		}
	})
}
