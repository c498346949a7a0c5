package catalog

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"congener/internal/vle"
)

// The fields of a line of identifiers, which tabs separate. The IUPAC name and the common name are the compound's own.
// Synonyms follow them, to the end of the line.
const (
	casField       = 1
	formulaField   = 2
	molarMassField = 3
	smilesField    = 4
	inchiKeyField  = 6
	iupacField     = 7
	commonField    = 8
)

// identifiers finds names in the files of the package chemicals, which have a line for each compound and run to tens of MB.
// The files are read when a name is first asked for. Their names are then only hashed; a line is parsed when it is wanted.
type identifiers struct {
	// readers has a function that reads each file.
	readers []func() ([]byte, error)
	once    sync.Once
	// err is why the files could not be read.
	err   error
	lines [][]byte
	// hashes has one for each InChIKey and name, line after line. To scan them is faster than to sort them.
	hashes []uint32
	// hashEnds holds, for each line, the index in hashes just after its last one.
	hashEnds  []int
	lineByCAS map[string]int
}

// checkIdentifiers looks at the first line of a file of identifiers, so that a foreign file is refused when it is loaded.
func checkIdentifiers(folder fs.FS, name string) (err error) {
	f, err := folder.Open(name)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	const mostBytes = 1 << 16
	first, _ := bufio.NewReader(io.LimitReader(f, mostBytes)).ReadString('\n') // a short file has no line end
	fields := strings.Split(first, "\t")
	isWellFormed := len(fields) > iupacField && casPattern.MatchString(fields[casField])
	if first != "" && !isWellFormed {
		return fmt.Errorf("%s, row 1: this is not an identifier, a CAS number, a formula and so on, as the package chemicals has them", name)
	}
	return nil
}

func (ids *identifiers) load() {
	ids.lineByCAS = map[string]int{}
	for _, read := range ids.readers {
		data, err := read()
		if err != nil {
			ids.err = err
			return
		}
		ids.hashes = slices.Grow(ids.hashes, bytes.Count(data, []byte("\t")))
		for line := range bytes.Lines(data) {
			ids.addLine(line)
		}
	}
}

func (ids *identifiers) addLine(line []byte) {
	field := 0
	for name := range bytes.SplitSeq(line, []byte("\t")) {
		if field == casField {
			ids.lineByCAS[string(name)] = len(ids.lines)
		} else if field >= inchiKeyField {
			ids.hashes = append(ids.hashes, hashOf(name))
		}
		field++
	}
	ids.lines = append(ids.lines, line)
	ids.hashEnds = append(ids.hashEnds, len(ids.hashes))
}

// candidates returns the lines that may have a name; different names can share a hash.
// A CAS number counts only in its own field, since among the synonyms it may be an isomer's.
func (ids *identifiers) candidates(name string) (lines [][]byte) {
	if casPattern.MatchString(name) {
		if line, ok := ids.lineByCAS[name]; ok {
			return [][]byte{ids.lines[line]}
		}
		return nil
	}
	wanted := hashOf([]byte(name))
	for i, hash := range ids.hashes {
		if hash == wanted {
			// The hash belongs to the first line that ends after it.
			line, _ := slices.BinarySearch(ids.hashEnds, i+1)
			lines = append(lines, ids.lines[line])
		}
	}
	return lines
}

// hashOf returns the FNV-1a hash of a name's ASCII letters and digits, in lower case. Names that fold alike hash alike.
func hashOf(name []byte) uint32 {
	const (
		offsetBasis  = 2166136261
		prime        = 16777619
		lowercaseBit = 0x20 // digits have it already
	)
	hash := uint32(offsetBasis)
	for _, c := range name {
		if c >= utf8.RuneSelf {
			return hashOf(foldToASCII(name))
		}
		lower := c | lowercaseBit
		isDigit := c >= '0' && c <= '9'
		isLetter := lower >= 'a' && lower <= 'z'
		if isDigit || isLetter {
			hash = (hash ^ uint32(lower)) * prime
		}
	}
	return hash
}

// foldToASCII folds a name, which spells out its Greek letters, and drops the characters beyond ASCII that remain.
func foldToASCII(name []byte) []byte {
	return []byte(strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf {
			return -1
		}
		return r
	}, Fold(string(name))))
}

// identified is a compound that was found in the files.
type identified struct {
	*vle.Compound
	// byOwnName means that it was found by its CAS number, its InChIKey or one of its own names, and not by a synonym.
	byOwnName bool
}

// find returns the different compounds that have a name, a CAS number or an InChIKey.
func (ids *identifiers) find(name string) (found []identified, err error) {
	ids.once.Do(ids.load)
	key := Fold(name)
	for _, line := range ids.candidates(name) {
		fields := strings.Split(strings.TrimSpace(string(line)), "\t")
		c := compoundOfFields(fields)
		if c == nil {
			continue
		}
		// A candidate may have no more than the hash in common with the name.
		place := slices.IndexFunc(fields[inchiKeyField:], func(field string) bool { return Fold(field) == key })
		hasNumber, hasName := c.CAS == name, place >= 0
		if !hasNumber && !hasName {
			continue
		}
		isRepeated := slices.ContainsFunc(found, func(other identified) bool { return other.CAS == c.CAS })
		if !isRepeated {
			found = append(found, identified{Compound: c, byOwnName: hasNumber || inchiKeyField+place <= commonField})
		}
	}
	return found, ids.err
}

// acidInSMILES matches a carboxyl group, in the ways that it is written.
var acidInSMILES = regexp.MustCompile(`C\(=O\)O(?:$|\))|^OC\(=O\)|C\(O\)=O|^O=C\(O\)`)

// compoundOfFields returns the compound of a line, or nil if the line ends before its names or has no valid CAS number.
func compoundOfFields(fields []string) *vle.Compound {
	if len(fields) <= iupacField {
		return nil
	}
	cas, err := CheckCAS(fields[casField])
	if err != nil {
		return nil
	}
	commonName := ""
	if len(fields) > commonField {
		commonName = fields[commonField]
	}
	c := &vle.Compound{
		Component: vle.Component{Name: cmp.Or(commonName, fields[iupacField], cas), CAS: cas},
		Formula:   fields[formulaField],
		InChIKey:  fields[inchiKeyField],
		Origins:   originsOf("the identifiers of chemicals"),
	}
	if mass, err := strconv.ParseFloat(fields[molarMassField], 64); err == nil && mass > 0 {
		c.MolarMassGMol = vle.Some(mass)
	}
	if acidInSMILES.MatchString(fields[smilesField]) {
		c.Family = vle.CarboxylicAcid
	}
	return c
}
