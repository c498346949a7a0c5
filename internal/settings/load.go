package settings

import (
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"

	"go.yaml.in/yaml/v3"

	"congener/internal/suggest"
	"congener/internal/text"
)

// validator is a value that can check itself once it is read.
type validator interface{ validate() error }

// Overlay reads a YAML document over s. Each value or list that it gives replaces that of s; a key that it lacks,
// or leaves empty, keeps its value.
func (s *Settings) Overlay(document []byte) error {
	content, _, err := text.Decode(document)
	if err != nil {
		return err
	}
	decoder := yaml.NewDecoder(strings.NewReader(content))
	var root yaml.Node
	err = decoder.Decode(&root)
	if errors.Is(err, io.EOF) {
		return nil // there is nothing but comments
	}
	if err != nil {
		return syntaxError(err)
	}
	top := root.Content[0]
	if err := checkNothingFollows(decoder, top, content); err != nil {
		return err
	}
	nodesLeft := mostNodes
	if err := checkAliases(&root, &nodesLeft, 0); err != nil {
		return err
	}
	return decode(top, reflect.ValueOf(s).Elem(), "the configuration")
}

// decode reads a node into a value, whose name in messages is key. It walks the document itself, and does not leave that
// to the YAML package, so that every error has its line and key, and an unknown key its nearest known one.
func decode(node *yaml.Node, to reflect.Value, key string) error {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if isEmpty(node) {
		return nil
	}
	if to.Kind() == reflect.Pointer {
		to.Set(reflect.New(to.Type().Elem()))
		to = to.Elem()
	}
	var err error
	switch custom, readsItself := reflect.TypeAssert[yaml.Unmarshaler](to.Addr()); {
	case readsItself:
		err = custom.UnmarshalYAML(node)
	case to.Kind() == reflect.Struct:
		err = decodeStruct(node, to, key)
	case to.Kind() == reflect.Slice:
		err = decodeList(node, to, key)
	default:
		err = decodeScalar(node, to, key)
	}
	if err != nil {
		return err
	}
	if v, ok := reflect.TypeAssert[validator](to); ok {
		if err := v.validate(); err != nil {
			return fmt.Errorf("line %d: %w", node.Line, err)
		}
	}
	return nil
}

// decodeStruct reads a mapping into the fields that have its keys as their YAML tags.
func decodeStruct(node *yaml.Node, to reflect.Value, key string) error {
	given, err := entries(node, key)
	if err != nil {
		return err
	}
	knownKeys, fields := yamlFields(to.Type())
	for _, e := range given {
		name := e.key.Value
		field, known := fields[name]
		if !known {
			return fmt.Errorf("line %d: unknown key %q in %s; the nearest is %q", e.key.Line, name, key, suggest.Nearest(name, knownKeys))
		}
		target := to.FieldByIndex(field.Index)
		if err := decode(e.value, target, name); err != nil {
			return err
		}
		if isNegative(target) && field.Tag.Get("sign") != "any" {
			return fmt.Errorf("line %d: %s must not be negative", e.value.Line, name)
		}
	}
	return nil
}

// yamlFields returns the keys of a struct in their order, with those of an embedded struct, and the field of each key.
func yamlFields(t reflect.Type) (keys []string, fields map[string]reflect.StructField) {
	fields = map[string]reflect.StructField{}
	for _, field := range reflect.VisibleFields(t) {
		if key, _, _ := strings.Cut(field.Tag.Get("yaml"), ","); key != "" {
			keys = append(keys, key)
			fields[key] = field
		}
	}
	return keys, fields
}

// isNegative reports whether v is itself a number below zero. It is false for a pointer to one, or a list of them.
func isNegative(v reflect.Value) bool {
	if v.CanFloat() {
		return v.Float() < 0
	}
	return v.CanInt() && v.Int() < 0
}

// decodeList replaces a list. It takes a single item for a list of one.
func decodeList(node *yaml.Node, to reflect.Value, key string) error {
	items := node.Content
	if node.Kind != yaml.SequenceNode {
		items = []*yaml.Node{node}
	}
	to.Set(reflect.MakeSlice(to.Type(), len(items), len(items)))
	for i, item := range items {
		if isEmpty(item) {
			return fmt.Errorf("line %d: an item of %s is empty", item.Line, key)
		}
		if err := decode(item, to.Index(i), key); err != nil {
			return err
		}
	}
	return nil
}

// decodeScalar reads a number, a truth value or a text, or a map of them.
func decodeScalar(node *yaml.Node, to reflect.Value, key string) error {
	valid := node.Decode(to.Addr().Interface()) == nil
	want := "text"
	switch {
	case to.CanFloat():
		want = "a number"
		valid = valid && !math.IsNaN(to.Float()) && !math.IsInf(to.Float(), 0)
	case to.CanInt():
		want = "a whole number"
		valid = valid && node.Tag == "!!int" // the YAML package would cut 1.5 to 1
	case to.Kind() == reflect.Bool:
		want = "true or false"
	case to.Kind() == reflect.Map:
		want = "a set of names and values"
	}
	if !valid {
		return fmt.Errorf("line %d: %s must be %s", node.Line, key, want)
	}
	return nil
}

// ResolveCompounds replaces every Compound in the settings by what cas returns for it: its CAS number.
// It goes on after an error, so that all unknown names are reported at once.
func (s *Settings) ResolveCompounds(cas func(name string) (string, error)) error {
	return errors.Join(resolveCompounds(reflect.ValueOf(s).Elem(), cas)...)
}

// resolveCompounds searches structs and lists. No Compound of the settings lies behind a pointer or in a map.
func resolveCompounds(v reflect.Value, cas func(name string) (string, error)) (errs []error) {
	switch {
	case v.Type() == reflect.TypeFor[Compound]() && v.String() != "":
		number, err := cas(v.String())
		v.SetString(number)
		errs = append(errs, err)
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			errs = append(errs, resolveCompounds(field, cas)...)
		}
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			errs = append(errs, resolveCompounds(v.Index(i), cas)...)
		}
	}
	return errs
}
