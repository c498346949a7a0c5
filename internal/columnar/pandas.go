package columnar

import (
	"encoding/json"
	"math"
	"regexp"
	"strconv"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"congener/internal/text"
)

// unnamedIndex matches the names under which pandas and Dask store an index that has none.
var unnamedIndex = regexp.MustCompile(`^__(?:index_level_\d+|null_dask_index)__$`)

// countsRows reports whether a column is a data frame's index that only numbers the rows.
func countsRows(column *schema.Column) bool {
	isInteger := column.PhysicalType() == parquet.Types.Int64 || column.PhysicalType() == parquet.Types.Int32
	return isInteger && unnamedIndex.MatchString(column.Name())
}

// rangeIndex is an index of evenly spaced integers, such as temperatures, which pandas describes and does not store.
type rangeIndex struct {
	Kind, Name        string
	Start, Stop, Step int64
}

// namedRange returns the file's index if that is a range with a name, and of the table's length; or else nil.
func namedRange(footer *metadata.FileMetaData) *rangeIndex {
	description := footer.KeyValueMetadata().FindValue("pandas")
	if description == nil {
		return nil
	}
	var frame struct {
		Indexes []rangeIndex `json:"index_columns"`
	}
	// An index that is stored as a column is listed by its name, and fails to decode.
	if json.Unmarshal([]byte(*description), &frame) != nil || len(frame.Indexes) != 1 {
		return nil
	}
	index := &frame.Indexes[0]
	if index.Kind != "range" || index.Name == "" || index.Step == 0 {
		return nil
	}
	// A program that filters the rows may leave the description as it was.
	if length := math.Ceil(float64(index.Stop-index.Start) / float64(index.Step)); length != float64(footer.NumRows) {
		return nil
	}
	return index
}

// fill writes the index at a position of the rows, the first of which is the header.
func (r *rangeIndex) fill(rows []text.Record, position int) {
	rows[0].Fields[position] = r.Name
	for i, row := range rows[1:] {
		row.Fields[position] = strconv.FormatInt(r.Start+int64(i)*r.Step, 10)
	}
}
