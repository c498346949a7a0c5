package outputs

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"iter"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// rowGroupSize bounds the memory that writing takes.
const rowGroupSize = 1 << 14

// parquetSink keeps a write error from the Parquet writer, which panics on some and drops others.
// What comes once footer is set goes there, to be corrected.
type parquetSink struct {
	out    *bufio.Writer
	footer *bytes.Buffer
}

func (s *parquetSink) Write(p []byte) (int, error) {
	if s.footer != nil {
		return s.footer.Write(p)
	}
	_, _ = s.out.Write(p) // bufio keeps the error for Flush
	return len(p), nil
}

// finish writes the footer without its counts of distinct values. The library states them
// as 0, which a query planner would believe, and has no option to leave only them out.
func (s *parquetSink) finish() error {
	const lengthBytes, magic = 4, "PAR1"
	footer, err := metadata.NewFileMetaData(s.footer.Bytes()[:s.footer.Len()-lengthBytes-len(magic)], nil)
	if err != nil {
		return err
	}
	for _, group := range footer.RowGroups {
		for _, chunk := range group.Columns {
			if statistics := chunk.MetaData.Statistics; statistics != nil {
				statistics.DistinctCount = nil
			}
		}
	}
	length, err := footer.WriteTo(s.out, nil)
	if err != nil {
		return err
	}
	_, _ = s.out.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(length)), magic...))
	return s.out.Flush()
}

func writeParquet(w io.Writer, t *table, pieces iter.Seq[grid]) error {
	root, err := parquetSchema(t)
	if err != nil {
		return err
	}
	options := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false)}
	sink := &parquetSink{out: bufio.NewWriterSize(w, 1<<16)}
	out := file.NewParquetWriter(sink, root, file.WithWriterProps(parquet.NewWriterProperties(options...)))
	for g := range pieces {
		if err := writeRowGroups(out, len(t.headings), g); err != nil {
			return err
		}
	}
	sink.footer = &bytes.Buffer{}
	if err := out.Close(); err != nil {
		return err
	}
	return sink.finish()
}

// writeRowGroups gives even an empty table one.
func writeRowGroups(out *file.Writer, columns int, g grid) error {
	for from := 0; from < g.rows || out.NumRowGroups() == 0; from += rowGroupSize {
		group := out.AppendRowGroup()
		for c := range columns {
			chunk, err := group.NextColumn()
			if err != nil {
				return err
			}
			chunk.PageStatistics().Reset() // or the first page, too, claims 0 distinct values
			if err := writeChunk(chunk, min(rowGroupSize, g.rows-from), func(i int) value { return g.at(from+i, c) }); err != nil {
				return err
			}
		}
		if err := group.Close(); err != nil {
			return err
		}
	}
	return nil
}

func parquetSchema(t *table) (*schema.GroupNode, error) {
	var fields schema.FieldList
	for _, h := range t.headings {
		physical := [...]parquet.Type{
			textKind: parquet.Types.ByteArray, numberKind: parquet.Types.Double, integerKind: parquet.Types.Int64, flagKind: parquet.Types.Boolean,
		}[h.kind]
		var logical schema.LogicalType = schema.NoLogicalType{}
		if h.kind == textKind {
			logical = schema.StringLogicalType{}
		}
		node, err := schema.NewPrimitiveNodeLogical(h.name, parquet.Repetitions.Optional, logical, physical, -1, -1)
		if err != nil {
			return nil, err
		}
		fields = append(fields, node)
	}
	return schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
}

func writeChunk(chunk file.ColumnChunkWriter, rows int, at func(int) value) error {
	switch w := chunk.(type) {
	case *file.ByteArrayColumnChunkWriter:
		var last parquet.ByteArray // ids repeat for many rows
		return writeValues(w.WriteBatch, rows, at, func(v value) parquet.ByteArray {
			if string(last) != v.text {
				last = parquet.ByteArray(v.text)
			}
			return last
		})
	case *file.Float64ColumnChunkWriter:
		return writeValues(w.WriteBatch, rows, at, func(v value) float64 { return v.number.V })
	case *file.Int64ColumnChunkWriter:
		return writeValues(w.WriteBatch, rows, at, func(v value) int64 { return int64(v.number.V) })
	case *file.BooleanColumnChunkWriter:
		return writeValues(w.WriteBatch, rows, at, func(v value) bool { return v.number.V != 0 })
	}
	return errors.New("unexpected Parquet column type")
}

func writeValues[T any](write func([]T, []int16, []int16) (int64, error), rows int, at func(int) value, convert func(value) T) error {
	values, defined := make([]T, 0, rows), make([]int16, rows)
	for i := range rows {
		if v := at(i); !v.null() {
			values, defined[i] = append(values, convert(v)), 1
		}
	}
	_, err := write(values, defined, nil)
	return err
}
