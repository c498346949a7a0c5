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

// The fields of a line of identifiers. The names run to its end, and the first two are the compound's own.
const (
	casField       = 1
	formulaField   = 2
	molarMassField = 3
	smilesField    = 4
	inchiKeyField  = 6
	iupacField     = 7
	commonField    = 8
)

// identifiers finds names in the files of the package chemicals, which run to tens of MB. They are
// read when a name is first asked for, and only hashed: a line is parsed when it is wanted.
type identifiers struct {
	files []func() ([]byte, error)
	once  sync.Once
	err   error
	lines [][]byte
	// hashes has one for each name, line after line, and ends says where each line's stop. To scan them is faster than to sort them.
	hashes []uint32
	ends   []int
	byCAS  map[string]int
}

func checkIdentifiers(folder fs.FS, name string) (err error) {
	f, err := folder.Open(name)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	const enough = 1 << 16
	first, _ := bufio.NewReader(io.LimitReader(f, enough)).ReadString('\n') // a short file has no line end
	if fields := strings.Split(first, "\t"); first != "" && (len(fields) <= iupacField || !casPattern.MatchString(fields[casField])) {
		return fmt.Errorf("%s, row 1: this is not an identifier, a CAS number, a formula and so on, as the package chemicals has them", name)
	}
	return nil
}

func (ids *identifiers) load() {
	ids.byCAS = map[string]int{}
	for _, read := range ids.files {
		data, err := read()
		if err != nil {
			ids.err = err
			return
		}
		ids.hashes = slices.Grow(ids.hashes, bytes.Count(data, []byte("\t")))
		for line := range bytes.Lines(data) {
			ids.add(line)
		}
	}
}

func (ids *identifiers) add(line []byte) {
	field := 0
	for name := range bytes.SplitSeq(line, []byte("\t")) {
		if field == casField {
			ids.byCAS[string(name)] = len(ids.lines)
		} else if field >= inchiKeyField {
			ids.hashes = append(ids.hashes, hashOf(name))
		}
		field++
	}
	ids.lines, ids.ends = append(ids.lines, line), append(ids.ends, len(ids.hashes))
}

// candidates returns the lines that may have a name. A CAS number counts only in its own field: among the synonyms it may be an isomer's.
func (ids *identifiers) candidates(name string) (lines [][]byte) {
	if casPattern.MatchString(name) {
		if line, ok := ids.byCAS[name]; ok {
			return [][]byte{ids.lines[line]}
		}
		return nil
	}
	wanted := hashOf([]byte(name))
	for i, hash := range ids.hashes {
		if hash == wanted {
			line, _ := slices.BinarySearch(ids.ends, i+1)
			lines = append(lines, ids.lines[line])
		}
	}
	return lines
}

// hashOf is FNV-1a of a name's letters and digits in lower case.
func hashOf(name []byte) uint32 {
	const offset, prime = 2166136261, 16777619
	hash := uint32(offset)
	for _, c := range name {
		switch {
		case c >= utf8.RuneSelf:
			return hashOf([]byte(strings.Map(func(r rune) rune { return min(r, '~') }, Fold(string(name)))))
		case c >= '0' && c <= '9', c|0x20 >= 'a' && c|0x20 <= 'z':
			hash = (hash ^ uint32(c|0x20)) * prime
		}
	}
	return hash
}

// identified is a compound of the files. own means that it was found by its own name, and not by a synonym.
type identified struct {
	*vle.Compound
	own bool
}

// find returns the different compounds that have a name, a CAS number or an InChIKey.
func (ids *identifiers) find(name string) (found []identified, err error) {
	ids.once.Do(ids.load)
	key := Fold(name)
	for _, line := range ids.candidates(name) {
		fields := strings.Split(strings.TrimSpace(string(line)), "\t")
		if len(fields) <= iupacField {
			continue
		}
		at := slices.IndexFunc(fields[inchiKeyField:], func(field string) bool { return Fold(field) == key })
		c := compoundOfFields(fields)
		if c == nil || c.CAS != name && at < 0 {
			continue
		}
		if !slices.ContainsFunc(found, func(other identified) bool { return other.CAS == c.CAS }) {
			found = append(found, identified{c, c.CAS == name || inchiKeyField+at <= commonField})
		}
	}
	return found, ids.err
}

// acidInSMILES is a carboxyl group, in the ways that it is written.
var acidInSMILES = regexp.MustCompile(`C\(=O\)O(?:$|\))|^OC\(=O\)|C\(O\)=O|^O=C\(O\)`)

func compoundOfFields(fields []string) *vle.Compound {
	cas, err := CheckCAS(fields[casField])
	if err != nil {
		return nil
	}
	c := &vle.Compound{
		Component: vle.Component{Name: cmp.Or(fields[min(commonField, len(fields)-1)], fields[iupacField], cas), CAS: cas},
		Formula:   fields[formulaField], InChIKey: fields[inchiKeyField], Origins: originsOf("the identifiers of chemicals"),
	}
	if mass, err := strconv.ParseFloat(fields[molarMassField], 64); err == nil && mass > 0 {
		c.MolarMassGMol = vle.Some(mass)
	}
	if acidInSMILES.MatchString(fields[smilesField]) {
		c.Family = vle.CarboxylicAcid
	}
	return c
}
