package columnar

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
	"github.com/golang/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// codec is a kind of compression.
type codec = compress.Compression

// lz4Raw is the number of a codec that the library lacks.
const lz4Raw codec = 7

var errPage = errors.New("a page of its values contradicts its own description")

// pageReader hands the pages of one chunk of a column to the library. It takes the place of the library's own reader,
// which believes every size that it is told, and checks no checksum.
type pageReader struct {
	*table
	column *schema.Column
	codec  codec
	// rest begins with the next page.
	rest       []byte
	valuesLeft int
	// dictionarySize is the number of values in the chunk's dictionary.
	dictionarySize int
	page           file.Page
	err            error
}

// Page implements file.PageReader.
func (p *pageReader) Page() file.Page { return p.page }

// Err implements file.PageReader.
func (p *pageReader) Err() error { return p.err }

// SetMaxPageHeaderSize implements file.PageReader, and does nothing.
func (p *pageReader) SetMaxPageHeaderSize(int) {}

// Reset implements file.PageReader, and does nothing: a reader serves one chunk.
func (p *pageReader) Reset(parquet.BufferedReader, int64, compress.Compression, *file.CryptoContext) {
}

// Next implements file.PageReader.
func (p *pageReader) Next() bool {
	p.page = nil
	for p.page == nil && p.err == nil && p.valuesLeft > 0 {
		p.page, p.err = p.readPage()
	}
	return p.page != nil
}

// readPage returns the next page, or nil for one that holds no values.
func (p *pageReader) readPage() (file.Page, error) {
	d := newDecoder(p.rest)
	h := d.readPageHeader()
	isNegative := min(h.packedBytes, h.unpackedBytes, h.values, h.definitionBytes) < 0
	if d.err != nil || isNegative || h.packedBytes > d.rest.Len() || h.repetitionBytes < 0 {
		return nil, errPage
	}
	packed := d.rest.Next(h.packedBytes)
	// The header counts too, lest many chunks that share their pages take time without end.
	if err := p.spend(len(p.rest) - d.rest.Len() - h.packedBytes + max(h.unpackedBytes, h.packedBytes)); err != nil {
		return nil, err
	}
	p.rest = d.rest.Bytes()
	if h.hasChecksum && crc32.ChecksumIEEE(packed) != uint32(h.checksum) {
		return nil, errors.New("a page of its values fails its checksum")
	}
	isData := h.kind == dataPage || h.kind == dataPageV2
	switch {
	case h.kind == dictionaryPage:
		content, err := p.unpack(packed, h.unpackedBytes)
		if err != nil {
			return nil, err
		}
		if h.values > min(len(content), p.limits.Cells) { // no value takes less than a byte
			return nil, errPage
		}
		p.dictionarySize = h.values
		return file.NewDictionaryPage(memory.NewBufferBytes(content), int32(h.values), parquet.Encoding(h.encoding)), nil
	case !isData || h.values == 0:
		return nil, nil
	case h.values > p.valuesLeft:
		return nil, errPage
	}
	p.valuesLeft -= h.values
	return p.readDataPage(h, packed)
}

// readDataPage returns a page of either version in the form of the second, whose levels have a stated length.
func (p *pageReader) readDataPage(h pageHeader, packed []byte) (file.Page, error) {
	levels, values, err := p.levelsAndValues(h, packed)
	if err != nil {
		return nil, err
	}
	if levels, err = presenceRuns(levels, p.column.MaxDefinitionLevel(), h.values); err != nil {
		return nil, err
	}
	values, encoding, err := p.checkValues(values, parquet.Encoding(h.encoding), h.values)
	if err != nil {
		return nil, err
	}
	content := slices.Concat(levels, values)
	count := int32(h.values)
	return file.NewDataPageV2(memory.NewBufferBytes(content), count, 0, count, encoding, int32(len(levels)), 0, int32(len(content)), false), nil
}

// levelsAndValues unpacks a page, and divides it into the marks of its nulls and its values.
func (p *pageReader) levelsAndValues(h pageHeader, packed []byte) (levels, values []byte, err error) {
	if h.kind == dataPageV2 {
		end := h.repetitionBytes + h.definitionBytes
		if end > min(len(packed), h.unpackedBytes) {
			return nil, nil, errPage
		}
		levels, values = packed[h.repetitionBytes:end], packed[end:]
		if !h.isPlain {
			values, err = p.unpack(values, h.unpackedBytes-end)
		}
		return levels, values, err
	}
	content, err := p.unpack(packed, h.unpackedBytes)
	if err != nil || p.column.MaxDefinitionLevel() == 0 {
		return nil, content, err
	}
	if parquet.Encoding(h.levelEncoding) != parquet.Encodings.RLE {
		return nil, nil, UnsupportedError{Feature: "an obsolete encoding of its nulls"}
	}
	const lengthBytes = 4
	if len(content) < lengthBytes || int64(binary.LittleEndian.Uint32(content)) > int64(len(content)-lengthBytes) {
		return nil, nil, errPage
	}
	end := lengthBytes + int(binary.LittleEndian.Uint32(content))
	return content[lengthBytes:end], content[end:], nil
}

// unpack decompresses bytes, taking no more memory than the stated size, which has been counted against the limit.
func (p *pageReader) unpack(packed []byte, size int) (content []byte, err error) {
	if size == 0 {
		return nil, nil
	}
	switch p.codec {
	case compress.Codecs.Uncompressed:
		content = packed
	case compress.Codecs.Snappy:
		if claimed, err := snappy.DecodedLen(packed); err != nil || claimed != size {
			return nil, errPage
		}
		content, err = snappy.Decode(nil, packed)
	case compress.Codecs.Zstd:
		content, err = unpackZstd(packed, size)
	case lz4Raw:
		content = make([]byte, size)
		var length int
		length, err = lz4.UncompressBlock(packed, content)
		content = content[:max(length, 0)]
	case compress.Codecs.Gzip, compress.Codecs.Brotli:
		streams, _ := compress.GetCodec(p.codec) // the library has both
		// To read past the end checks the stream's own checksum.
		content, err = io.ReadAll(io.LimitReader(streams.NewReader(bytes.NewReader(packed)), int64(size)+1))
	default:
		return nil, UnsupportedError{Feature: fmt.Sprint("the compression ", p.codec)}
	}
	if err != nil || len(content) != size {
		return nil, errPage
	}
	return content, nil
}

func unpackZstd(packed []byte, size int) ([]byte, error) {
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	return decoder.DecodeAll(packed, make([]byte, 0, size))
}
