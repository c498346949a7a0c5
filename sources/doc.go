// Package sources turns files into readings. It knows headers, units and numbers as people write them, and no model.
// Start at [Read]. Every row with numbers becomes a [vle.Reading], or is accounted for by a [vle.Problem].
//
// # How a table becomes readings
//
//  1. The container yields a sheet, a grid of cells: delimited.go and encoding.go for text, workbook.go for
//     workbooks and documents, and formats.go for web pages and Parquet.
//  2. scan.go walks down the sheet, and cuts it into blocks: runs of data rows with one header and one context.
//     header.go finds a header, and column_parse.go reads each of its cells as a column. The context is what the text
//     above the rows says: a caption (caption.go), the compounds (title.go, identifiers.go), a T or P (condition.go).
//     across.go turns a table that is laid out in rows, and phase_rows.go joins the rows that each give one phase.
//  3. table.go makes a table of each block, or several if they stand side by side (panels.go). It settles what all rows
//     share, in a template reading: the compounds (components.go), the basis (basis.go) and a constant T or P
//     (constant.go). checks.go says what is still missing or ambiguous.
//  4. row.go copies the template for each row, and fills it from the cells (cell.go, number.go), in K, kPa and
//     fractions. spirits.go converts distillers' units, partial.go partial pressures, and phenomena.go tells
//     enthalpies, two liquids and azeotropes from bubble points.
//  5. leftover.go reports the rows that went into no block, and rule.go completes the rule that asks for what is missing.
//
// # Other sources
//
// ThermoML has its own reader, which starts in thermoml.go; the names of its types begin with "ml".
// [Sample] makes readings of a source that gives a formula instead of a table.
package sources
