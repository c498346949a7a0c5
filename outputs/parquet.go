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

	"congener/internal/filename"
)

// rowGroupSize is the most rows in a row group. A group is held whole while it is written, so this bounds the memory.
const rowGroupSize = 1 << 14

var parquetTypes = [...]parquet.Type{
	textType:    parquet.Types.ByteArray,
	numberType:  parquet.Types.Double,
	integerType: parquet.Types.Int64,
	booleanType: parquet.Types.Boolean,
}

// parquetSink stands between the Parquet writer and the file, for two reasons. It hides write errors from the writer,
// which panics on some and drops others; finish reports them. And it holds back the footer, for finish to correct.
type parquetSink struct {
	out *bufio.Writer
	// footer is nil until the last row group is written. From then on it takes all that comes.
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
	// A Parquet file ends with its metadata, their length, and a magic word.
	const lengthBytes, magic = 4, "PAR1"
	metadataBytes := s.footer.Len() - lengthBytes - len(magic)
	footer, err := metadata.NewFileMetaData(s.footer.Bytes()[:metadataBytes], nil)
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
	ending := binary.LittleEndian.AppendUint32(nil, uint32(length))
	_, _ = s.out.Write(append(ending, magic...)) // bufio keeps the error for Flush
	return s.out.Flush()
}

// writeParquet writes a table in which every column may hold nulls.
func writeParquet(w io.Writer, t *table, pieces iter.Seq[grid]) error {
	root, err := parquetSchema(t)
	if err != nil {
		return err
	}
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false))
	sink := &parquetSink{out: bufio.NewWriterSize(w, writeBufferBytes)}
	out := file.NewParquetWriter(sink, root, file.WithWriterProps(properties))
	for piece := range pieces {
		if err := writeRowGroups(out, len(t.headings), piece); err != nil {
			return err
		}
	}

	// All that Close writes is the footer.
	sink.footer = &bytes.Buffer{}
	if err := out.Close(); err != nil {
		return err
	}
	return sink.finish()
}

// writeRowGroups writes one piece of a table. Even a table with no rows gets a row group.
func writeRowGroups(out *file.Writer, columns int, g grid) error {
	for from := 0; from < g.rows || out.NumRowGroups() == 0; from += rowGroupSize {
		rows := min(rowGroupSize, g.rows-from)
		group := out.AppendRowGroup()
		for c := range columns {
			chunk, err := group.NextColumn()
			if err != nil {
				return err
			}
			chunk.PageStatistics().Reset() // or the first page, too, claims 0 distinct values
			if err := writeChunk(chunk, rows, func(i int) cell { return g.at(from+i, c) }); err != nil {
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
	const noLength, noFieldID = -1, -1
	var fields schema.FieldList
	for _, h := range t.headings {
		var logical schema.LogicalType = schema.NoLogicalType{}
		if h.dataType == textType {
			logical = schema.StringLogicalType{}
		}
		physical := parquetTypes[h.dataType]
		node, err := schema.NewPrimitiveNodeLogical(h.name, parquet.Repetitions.Optional, logical, physical, noLength, noFieldID)
		if err != nil {
			return nil, err
		}
		fields = append(fields, node)
	}
	return schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, noFieldID)
}

// writeChunk writes one column of a row group.
func writeChunk(chunk file.ColumnChunkWriter, rows int, at func(int) cell) error {
	switch w := chunk.(type) {
	case *file.ByteArrayColumnChunkWriter:
		// Ids repeat for many rows, which can share one copy of the bytes.
		var last parquet.ByteArray
		return writeValues(w.WriteBatch, rows, at, func(c cell) parquet.ByteArray {
			if string(last) != c.text {
				// Readers refuse a whole file for one text that is not UTF-8, and a message may quote a path, which can be any bytes.
				last = parquet.ByteArray(filename.Readable(c.text))
			}
			return last
		})
	case *file.Float64ColumnChunkWriter:
		return writeValues(w.WriteBatch, rows, at, func(c cell) float64 { return c.number.V })
	case *file.Int64ColumnChunkWriter:
		return writeValues(w.WriteBatch, rows, at, func(c cell) int64 { return int64(c.number.V) })
	case *file.BooleanColumnChunkWriter:
		return writeValues(w.WriteBatch, rows, at, func(c cell) bool { return c.isTrue() })
	}
	return errors.New("unexpected Parquet column type")
}

// writeBatch is the method of that name of a column's writer.
type writeBatch[T any] func(values []T, definitionLevels, repetitionLevels []int16) (int64, error)

func writeValues[T any](write writeBatch[T], rows int, at func(int) cell, convert func(cell) T) error {
	// Parquet stores only the values that are not null. A definition level of 1 marks each row that has one.
	values := make([]T, 0, rows)
	definitionLevels := make([]int16, rows)
	for i := range rows {
		if c := at(i); !c.null() {
			values = append(values, convert(c))
			definitionLevels[i] = 1
		}
	}
	_, err := write(values, definitionLevels, nil)
	return err
}
