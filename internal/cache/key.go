package cache

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"reflect"
	"slices"
	"sync"
)

// Key is a digest in hexadecimal.
type Key string

// KeyOf digests everything that can be reached from a value, which must have no cycles.
// A field tagged cache:"-" is left out, and the caller must bring a cached result's copies of it up to date.
//
// It walks the value by reflection. An encoder would pass over unexported and shadowed fields, and a result could then
// outlive its cause.
func KeyOf[T any](value T) Key {
	digest := sha256.New()
	w := walker{bufio.NewWriter(digest)}
	w.walk(reflect.ValueOf(value))
	_ = w.Flush() // writing to a hash never fails
	return Key(hex.EncodeToString(digest.Sum(nil)))
}

// walker writes a value as bytes, in such a way that two different values of one type never give the same ones.
type walker struct{ *bufio.Writer }

func (w walker) number(n uint64) { _, _ = w.Write(binary.AppendUvarint(w.AvailableBuffer(), n)) }

// flag writes a boolean, and returns it so that the caller can branch on what was written.
func (w walker) flag(set bool) bool {
	if set {
		w.number(1)
	} else {
		w.number(0)
	}
	return set
}

// keyedFields remembers the answers of fieldsOf by type, since reading tags is slow.
var keyedFields sync.Map

// fieldsOf returns the indexes of the fields of a struct that enter a key.
func fieldsOf(t reflect.Type) []int {
	stored, _ := keyedFields.Load(t)
	if indexes, known := stored.([]int); known {
		return indexes
	}
	var indexes []int
	for field := range t.Fields() {
		if field.Tag.Get("cache") != "-" {
			indexes = append(indexes, field.Index[0])
		}
	}
	keyedFields.Store(t, indexes)
	return indexes
}

// walk writes a value and all that it refers to. It panics on one that has no stable content, such as a function.
func (w walker) walk(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanFloat():
		w.number(math.Float64bits(v.Float()))
	case kind == reflect.Bool:
		w.flag(v.Bool())
	case kind == reflect.Struct:
		for _, i := range fieldsOf(v.Type()) {
			w.walk(v.Field(i))
		}
	case v.CanInt():
		w.number(uint64(v.Int()))
	case v.CanUint():
		w.number(v.Uint())
	case kind == reflect.String:
		w.number(uint64(len(v.String())))
		_, _ = w.WriteString(v.String())
	case kind == reflect.Pointer:
		if w.flag(!v.IsNil()) {
			w.walk(v.Elem())
		}
	case kind == reflect.Interface:
		if w.flag(!v.IsNil()) {
			// Two types may hold the same bytes, so the type's name goes first.
			w.walk(reflect.ValueOf(v.Elem().Type().String()))
			w.walk(v.Elem())
		}
	case kind == reflect.Slice || kind == reflect.Array:
		w.flag(kind == reflect.Slice && v.IsNil())
		// A flag before each item and after the last marks the end, so that [1 2] [3] differs from [1] [2 3].
		for i := 0; w.flag(i < v.Len()); i++ {
			w.walk(v.Index(i))
		}
	case kind == reflect.Map && v.Type().Key().Kind() == reflect.String:
		// Go ranges over a map in random order.
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return cmp.Compare(a.String(), b.String()) })
		for i := 0; w.flag(i < len(keys)); i++ {
			w.walk(keys[i])
			w.walk(v.MapIndex(keys[i]))
		}
	default:
		panic("cache: a key cannot depend on a " + v.Type().String())
	}
}
