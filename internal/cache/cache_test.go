package cache

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/zeebo/xxh3"
	"golang.org/x/sys/cpu"

	"congener/internal/testkit"
	"congener/internal/work"
)

func TestKeyTellsValuesApart(t *testing.T) {
	type inner struct{ hidden float64 }
	type value struct {
		a, b    string
		rows    [][]int
		pointer *inner
		groups  map[string]int
		either  fmt.Stringer
		set     bool
		count   uint8
		pair    [2]int
	}
	seen := map[Key]int{}
	for i, v := range []value{
		{}, {a: "x"}, {b: "x"}, {rows: [][]int{}}, {rows: [][]int{{1, 2}}}, {rows: [][]int{{1}, {2}}}, {pointer: &inner{}}, {pointer: &inner{1e-300}},
		{groups: map[string]int{"a": 1, "b": 2, "c": 3}}, {groups: map[string]int{"a": 2, "b": 1, "c": 3}},
		{either: time.Duration(1)}, {either: time.Duration(2)}, {either: time.Month(1)},
		{a: "xy"}, {a: "x", b: "y"}, {a: "z"}, {set: true}, {count: 1}, {pair: [2]int{1, 0}}, {pair: [2]int{0, 1}},
		{groups: map[string]int{"a": 1}}, {groups: map[string]int{"b": 1}},
	} {
		key := KeyOf(v)
		if other, taken := seen[key]; taken || key != KeyOf(v) {
			t.Errorf("value %d has an unstable key, or that of %d", i, other)
		}
		seen[key] = i
	}
}

func TestDamagedEntryCountsAsMissing(t *testing.T) {
	f, key, value := Folder(t.TempDir()), KeyOf(1), []float64{1.5, 2}
	testkit.Check(t, Put(f, key, &value))
	if got := Get[[]float64](f, key); got == nil || !slices.Equal(*got, value) {
		t.Fatalf("got %v", got)
	}
	whole := testkit.Must(os.ReadFile(f.path(key)))
	for i := range whole {
		flipped := slices.Clone(whole)
		flipped[i] ^= 4
		for _, damaged := range [][]byte{whole[:i], flipped} {
			testkit.Check(t, os.WriteFile(f.path(key), damaged, 0o600))
			if Get[[]float64](f, key) != nil {
				t.Fatalf("damage at byte %d goes unnoticed", i)
			}
		}
	}
	testkit.Check(t, os.WriteFile(f.path(KeyOf(2)), whole, 0o600))
	if Get[[]float64](f, KeyOf(2)) != nil {
		t.Error("an entry is served under another key")
	}
}

func TestPruneBoundsWhatIsNotInUse(t *testing.T) {
	f := Folder(t.TempDir())
	files := []struct {
		path  string
		bytes int64
		age   time.Duration
		stays bool
	}{
		{f.path(KeyOf("in use")), 2 * spareBytes, 2 * spareAge, true},
		{filepath.Join(string(f), "notes.entry"), 1, 2 * spareAge, true},
		{f.path(KeyOf("recent")), spareBytes - 10, time.Hour, true},
		{f.path(KeyOf("over the size")), 20, 2 * time.Hour, false},
		{f.path(KeyOf("old")), 0, 2 * spareAge, false},
	}
	for _, file := range files {
		testkit.Check(t, os.WriteFile(file.path, nil, 0o600))
		testkit.Check(t, os.Truncate(file.path, file.bytes))
		testkit.Check(t, os.Chtimes(file.path, time.Time{}, time.Now().Add(-file.age)))
	}
	f.Prune([]Key{KeyOf("in use")})
	for i, file := range files {
		if _, err := os.Stat(file.path); (err == nil) != file.stays {
			t.Errorf("file %d: %v", i, err)
		}
	}
}

func TestKeyLeavesOutTaggedFields(t *testing.T) {
	type place struct {
		row  int `cache:"-"`
		file string
	}
	if KeyOf(place{row: 1, file: "a"}) != KeyOf(place{row: 2, file: "a"}) || KeyOf(place{file: "a"}) == KeyOf(place{file: "b"}) {
		t.Error("the key depends on the row, or not on the file")
	}
}

func TestKeyRefusesWhatItCannotDigest(t *testing.T) {
	for name, value := range map[string]any{"a function": func() {}, "a map with no order": map[int]int{1: 2}} {
		if work.Guard(func() error { KeyOf(value); return nil }) == nil {
			t.Errorf("%s has a key", name)
		}
	}
}

func TestBuildDigestsTheProgram(t *testing.T) {
	type build struct {
		program xxh3.Uint128
		hasFMA  bool
	}
	program := testkit.Must(os.ReadFile(testkit.Must(os.Executable())))
	if got, err := Build(); err != nil || got != KeyOf(build{program: xxh3.Hash128(program), hasFMA: cpu.X86.HasFMA}) {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAnEntryOfAnotherTypeCountsAsMissing(t *testing.T) {
	f := Folder(filepath.Join(t.TempDir(), "new"))
	testkit.Check(t, Put(f, KeyOf(1), new("text")))
	if got := Get[[]float64](f, KeyOf(1)); got != nil {
		t.Errorf("got %v", *got)
	}
}

func TestAnEntryIsKeptForThirtyDaysAfterItsLastUse(t *testing.T) {
	const day = 24 * time.Hour
	for _, c := range []struct {
		age         time.Duration
		read, stays bool
	}{
		{age: 29*day + 23*time.Hour, stays: true},
		{age: 30*day + time.Hour},
		{age: 30*day + time.Hour, read: true, stays: true},
	} {
		f, key := Folder(t.TempDir()), KeyOf(1)
		testkit.Check(t, Put(f, key, new(1)))
		testkit.Check(t, os.Chtimes(f.path(key), time.Time{}, time.Now().Add(-c.age)))
		if c.read {
			Get[int](f, key)
		}
		f.Prune(nil)
		if stays := Get[int](f, key) != nil; stays != c.stays {
			t.Errorf("%+v: it stays is %v", c, stays)
		}
	}
}
