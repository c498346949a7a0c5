package columnar

import (
	"context"

	"github.com/apache/thrift/lib/go/thrift"
)

// The kinds of page, by their numbers in parquet.thrift. Any other is skipped.
const (
	dataPage       = 0
	dictionaryPage = 2
	dataPageV2     = 3
)

// pageHeader is what stands before the bytes of a page.
type pageHeader struct {
	kind, unpackedBytes, packedBytes int
	checksum                         int
	hasChecksum                      bool
	// values counts the nulls too.
	values, encoding int
	// levelEncoding is that of the definition levels, which mark the nulls, in a page of the first version.
	levelEncoding int
	// In a page of the second version the levels are never compressed, and the values need not be.
	definitionBytes, repetitionBytes int
	isPlain                          bool
}

// readPageHeader decodes a PageHeader of parquet.thrift. The maps give the place of each field, by its number there.
func (d *decoder) readPageHeader() (h pageHeader) {
	const checksumField, isCompressedField = 4, 7
	own := map[int16]*int{1: &h.kind, 2: &h.unpackedBytes, 3: &h.packedBytes, checksumField: &h.checksum}
	ofKind := map[int16]map[int16]*int{
		5: {1: &h.values, 2: &h.encoding, 3: &h.levelEncoding},                          // DataPageHeader
		7: {1: &h.values, 2: &h.encoding},                                               // DictionaryPageHeader
		8: {1: &h.values, 4: &h.encoding, 5: &h.definitionBytes, 6: &h.repetitionBytes}, // DataPageHeaderV2
	}
	d.readStruct(func(field int16, kind thrift.TType) bool {
		h.hasChecksum = h.hasChecksum || field == checksumField
		inner := ofKind[field]
		if inner == nil || kind != thrift.STRUCT {
			return own[field] != nil && d.readInt(kind, own[field])
		}
		d.readStruct(func(field int16, kind thrift.TType) bool {
			if field == isCompressedField && kind == thrift.BOOL {
				isCompressed, err := d.protocol.ReadBool(context.Background())
				h.isPlain, d.err = !isCompressed, err
				return true
			}
			return inner[field] != nil && d.readInt(kind, inner[field])
		})
		return true
	})
	return h
}
