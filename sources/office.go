package sources

import (
	"bytes"
	"errors"
	"fmt"
	"path"

	"congener/internal/docx"
	"congener/internal/grid"
	"congener/internal/ods"
	"congener/internal/xls"
	"congener/internal/xlsx"
	"congener/internal/zipxml"
)

var (
	xlsxWorkbook = container{name: "workbook", open: xlsx.Open}
	xlsWorkbook  = container{name: "workbook", open: xls.Open}
	odsWorkbook  = container{name: "workbook", open: ods.Open}
	wordDocument = container{name: "document", open: docx.Open}
)

const documentAdvice = "open it in Word or LibreOffice and save it as .docx, or run: soffice --headless --convert-to docx FILE"

// isOfficeFile reports whether a file is a zip archive, a compound file or the bare records of an old workbook.
func (r *reader) isOfficeFile(data []byte) bool {
	return bytes.HasPrefix(data, []byte(compoundFileSignature)) || bytes.HasPrefix(data, []byte(zipSignature)) || xls.IsStream(data)
}

// readOfficeFile hands such a file to the reader of its format, which the names of an archive's parts tell.
func (r *reader) readOfficeFile(data []byte) error {
	if !bytes.HasPrefix(data, []byte(zipSignature)) {
		return r.readContainer(xlsWorkbook, data)
	}
	archive, err := zipxml.Open(data, containerLimits)
	if err != nil {
		// Only the name can say what the file was meant to be. Its reader meets the same error, and explains it.
		if r.hasExtension(".docx") {
			return r.readContainer(wordDocument, data)
		}
		return r.readContainer(xlsxWorkbook, data)
	}
	switch main := archive.MainPart("xl/workbook.xml"); {
	case path.Ext(main) == ".bin":
		return errors.New("an .xlsb workbook cannot be read: " + conversionAdvice)
	case path.Dir(main) == "word", archive.Has("word/document.xml"):
		return r.readContainer(wordDocument, data)
	case path.Dir(main) == "ppt":
		return errors.New("a presentation cannot be read: copy its tables into a workbook or a .docx document")
	case archive.Has(main):
		return r.readContainer(xlsxWorkbook, data)
	case archive.Has("content.xml"), archive.Has("mimetype"):
		return r.readContainer(odsWorkbook, data)
	case archive.Has("Index/Document.iwa"):
		return errors.New("a file of Numbers or Pages cannot be read: export it from there as .xlsx or .docx")
	case archive.Has("[Content_Types].xml"):
		return r.readContainer(xlsxWorkbook, data) // which names the part that is missing
	}
	return errors.New("this zip archive is no workbook or document: unpack it, and give the files in it")
}

// whyUnopened explains the error of a container that could not be opened, and says what to do.
func whyUnopened(format container, err error) error {
	switch {
	case errors.Is(err, grid.ErrEncrypted):
		return errors.New("the file is encrypted: open it in the program that made it, remove its password or protection, and save it again")
	case errors.Is(err, xls.ErrWordDocument):
		return errors.New("an old .doc document cannot be read: " + documentAdvice)
	case errors.Is(err, ods.ErrNoSpreadsheet):
		return errors.New("of OpenDocument files, only spreadsheets can be read. If this is an .odt text, " + documentAdvice)
	case errors.Is(err, xls.ErrNoWorkbook):
		return errors.New("this is no workbook or document that can be read: export its tables as .xlsx or CSV from the program that made it")
	case format.name == wordDocument.name:
		return fmt.Errorf("the document is damaged: %w; if Word or LibreOffice can open it, save it as .docx again", err)
	case format.name == xlsxWorkbook.name:
		return fmt.Errorf("the workbook is damaged: %w; if Excel or LibreOffice can open it, save it as .xlsx again", err)
	}
	return fmt.Errorf("the %s is damaged: %w", format.name, err)
}
