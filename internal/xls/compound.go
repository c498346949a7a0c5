package xls

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"

	"congener/internal/grid"
)

// These errors are for a sound compound file that holds something else than a workbook.
var (
	ErrWordDocument = errors.New("it is a document of Word 97 to 2003")
	ErrNoWorkbook   = errors.New("it holds no workbook")
)

// IsStream reports whether the data are the records of a workbook with no compound file around them, as some programs write.
func IsStream(data []byte) bool {
	r, whole := firstRecord(data)
	version := r.uint16()
	isKnown := version == biff5 || version == biff8
	return whole && r.kind == kindBOF && isKnown
}

// workbookStream returns the records of the workbook in a compound file, which is a small file system.
func workbookStream(data []byte) (stream []byte, err error) {
	// The library checks most of what it reads, but promises no more than that.
	defer func() {
		if cause := recover(); cause != nil {
			stream, err = nil, fmt.Errorf("its list of contents is broken (%v)", cause)
		}
	}()
	compound, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("its list of contents is broken (%w)", err)
	}
	// Only the top level counts, since a document may have workbooks embedded in it.
	find := func(name string) int {
		return slices.IndexFunc(compound.File, func(f *mscfb.File) bool { return len(f.Path) == 0 && strings.EqualFold(f.Name, name) })
	}
	// A file that was saved for both Excel 97 and Excel 95 has both.
	for _, name := range []string{"Workbook", "Book"} {
		if i := find(name); i >= 0 {
			return readStream(compound.File[i], len(data))
		}
	}
	switch {
	case find("EncryptedPackage") >= 0:
		return nil, grid.ErrEncrypted
	case find("WordDocument") >= 0:
		return nil, ErrWordDocument
	}
	return nil, ErrNoWorkbook
}

// readStream reads a stream, which cannot be longer than the file that holds it.
func readStream(f *mscfb.File, fileBytes int) ([]byte, error) {
	if f.Size > int64(fileBytes) {
		return nil, errCutShort
	}
	// Small reads keep short the list of sectors that the library makes and merges for each.
	const chunkBytes = 64 << 10
	stream := make([]byte, f.Size)
	for chunk := range slices.Chunk(stream, chunkBytes) {
		if _, err := io.ReadFull(f, chunk); err != nil {
			return nil, fmt.Errorf("%w (%w)", errCutShort, err)
		}
	}
	return stream, nil
}
