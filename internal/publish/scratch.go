package publish

import (
	"io"
	"io/fs"
	"os"
)

// scratchWriter is the destination of a file, together with a folder for the temporary files of whoever writes it.
type scratchWriter struct {
	io.Writer
	folder string
}

// WithScratch returns a function like write, whose writer has a folder for temporary files that ScratchOf names.
// It is for use within Replace, which removes that folder; after a kill, the next Lock does.
func (f *Folder) WithScratch(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error { return write(scratchWriter{Writer: w, folder: f.Beside(scratchName)}) }
}

// ScratchOf makes the folder for the temporary files of a writer from WithScratch, and returns it.
// For any other writer it returns "", which os.CreateTemp takes for the system's folder.
func ScratchOf(w io.Writer) (string, error) {
	lent, ok := w.(scratchWriter)
	if !ok {
		return "", nil
	}
	return lent.folder, os.MkdirAll(lent.folder, fs.ModePerm)
}
