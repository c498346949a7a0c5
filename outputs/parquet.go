package outputs

import (
	"bufio"
	"errors"
	"io"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// rowGroupSize bounds the memory that writing takes.
const rowGroupSize = 1 << 16

// heldError keeps a write error from the Parquet writer, which panics on some and drops others.
type heldError struct{ *bufio.Writer }

func (w heldError) Write(p []byte) (int, error) {
	_, _ = w.Writer.Write(p) // bufio keeps the error for Flush
	return len(p), nil
}

func writeParquet(w io.Writer, t *table, g grid) error {
	root, err := parquetSchema(t)
	if err != nil {
		return err
	}
	options := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false)}
	buffer := bufio.NewWriterSize(w, 1<<16)
	out := file.NewParquetWriter(heldError{buffer}, root, file.WithWriterProps(parquet.NewWriterProperties(options...)))
	for from := 0; from == 0 || from < g.rows; from += rowGroupSize {
		group := out.AppendRowGroup()
		for c := range t.headings {
			chunk, err := group.NextColumn()
			if err != nil {
				return err
			}
			if err := writeChunk(chunk, min(rowGroupSize, g.rows-from), func(i int) value { return g.at(from+i, c) }); err != nil {
				return err
			}
		}
		if err := group.Close(); err != nil {
			return err
		}
	}
	return errors.Join(out.Close(), buffer.Flush())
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
