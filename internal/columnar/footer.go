package columnar

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"

	"congener/internal/grid"
)

// mostFooterBytes allows for some hundred thousand chunks of columns. Decoded, a footer takes many times its size.
const mostFooterBytes = 16 << 20

// The numbers of fields in parquet.thrift, the definition of the format.
const (
	schemaField   = 2 // of FileMetaData
	childrenField = 5 // of SchemaElement
)

var errFooter = errors.New("the description of its columns cannot be read")

// readFooter decodes the description with which a file ends. After it stand its length and the magic word.
func readFooter(data []byte, limits grid.Limits) (*metadata.FileMetaData, error) {
	const lengthBytes = 4
	if bytes.HasSuffix(data, []byte(encryptedMagic)) {
		return nil, UnsupportedError{Feature: "encryption"}
	}
	end := len(data) - len(magic) - lengthBytes
	if end < len(magic) || !bytes.HasSuffix(data, []byte(magic)) {
		return nil, errors.New("its end is missing; copy or write it again")
	}
	length := int64(binary.LittleEndian.Uint32(data[end:]))
	if length > int64(end) {
		return nil, errFooter
	}
	if length > mostFooterBytes {
		return nil, fmt.Errorf("%w of %d MB for the description of its columns", grid.ErrLimit, mostFooterBytes>>20)
	}
	encoded := data[end-int(length) : end]
	if err := checkSchema(encoded, limits.Depth); err != nil {
		return nil, err
	}
	footer, err := metadata.NewFileMetaData(encoded, nil)
	if err != nil {
		return nil, errFooter
	}
	return footer, nil
}

// checkSchema makes sure that each group of the schema has as many members as it claims, and is not nested too deeply.
func checkSchema(footer []byte, deepest int) error {
	d := newDecoder(footer)
	var children []int
	d.readStruct(func(field int16, kind thrift.TType) bool {
		if field != schemaField || kind != thrift.LIST {
			return false
		}
		_, count, err := d.protocol.ReadListBegin(context.Background())
		d.err = err
		for ; count > 0 && d.err == nil; count-- {
			claimed := 0
			d.readStruct(func(field int16, kind thrift.TType) bool { return field == childrenField && d.readInt(kind, &claimed) })
			children = append(children, claimed)
		}
		return true
	})
	if d.err != nil {
		return errFooter
	}
	// The elements come depth first. awaited has the number of members still to come, for each open group.
	var awaited []int
	for i, claimed := range children {
		if claimed < 0 || claimed >= len(children)-i {
			return errFooter
		}
		if len(awaited) > 0 {
			awaited[len(awaited)-1]--
		}
		if awaited = append(awaited, claimed); len(awaited) > deepest {
			return fmt.Errorf("%w of %d levels", grid.ErrLimit, deepest)
		}
		for len(awaited) > 0 && awaited[len(awaited)-1] == 0 {
			awaited = awaited[:len(awaited)-1]
		}
	}
	return nil
}

// decoder reads structures in Thrift's compact protocol, and keeps its first error.
type decoder struct {
	rest     *bytes.Buffer
	protocol thrift.TProtocol
	err      error
}

func newDecoder(data []byte) *decoder {
	rest := bytes.NewBuffer(data)
	return &decoder{rest: rest, protocol: thrift.NewTCompactProtocolConf(&thrift.TMemoryBuffer{Buffer: rest}, &thrift.TConfiguration{})}
}

// readStruct offers each field to take, and skips those for which it returns false.
func (d *decoder) readStruct(take func(field int16, kind thrift.TType) bool) {
	ctx := context.Background()
	_, d.err = d.protocol.ReadStructBegin(ctx)
	for d.err == nil {
		_, kind, field, err := d.protocol.ReadFieldBegin(ctx)
		switch {
		case err != nil:
			d.err = err
		case kind == thrift.STOP:
			d.err = d.protocol.ReadStructEnd(ctx)
			return
		case !take(field, kind):
			d.err = d.protocol.Skip(ctx, kind)
		}
	}
}

// readInt reads a field into value if it is an integer of 32 bits, and reports whether it is.
func (d *decoder) readInt(kind thrift.TType, value *int) bool {
	if kind != thrift.I32 {
		return false
	}
	read, err := d.protocol.ReadI32(context.Background())
	*value, d.err = int(read), err
	return true
}
