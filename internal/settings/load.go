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

// Overlay reads a YAML document over s: the keys that it has replace those of s.
func (s *Settings) Overlay(document []byte) error {
	content, _, err := text.Decode(document)
	if err != nil {
		return err
	}
	decoder := yaml.NewDecoder(strings.NewReader(content))
	var root yaml.Node
	if err := decoder.Decode(&root); errors.Is(err, io.EOF) {
		return nil
	} else if err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if err := nothingFollows(decoder, root.Content[0], content); err != nil {
		return err
	}
	if err := checkAliases(&root, new(mostNodes), 0); err != nil {
		return err
	}
	return decode(root.Content[0], reflect.ValueOf(s).Elem(), "the configuration")
}

// decode walks the document itself, so that every error has its line and key,
// and an unknown key its nearest known one.
func decode(node *yaml.Node, to reflect.Value, key string) error {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if node.Tag == "!!null" {
		return nil
	}
	if to.Kind() == reflect.Pointer {
		to.Set(reflect.New(to.Type().Elem()))
		to = to.Elem()
	}
	var err error
	switch custom, ok := reflect.TypeAssert[yaml.Unmarshaler](to.Addr()); {
	case ok:
		err = custom.UnmarshalYAML(node)
	case to.Kind() == reflect.Struct:
		err = decodeStruct(node, to, key)
	case to.Kind() == reflect.Slice:
		err = decodeList(node, to, key)
	default:
		err = decodeScalar(node, to, key)
	}
	if v, ok := reflect.TypeAssert[validator](to); ok && err == nil {
		err = v.validate()
		if err != nil {
			return fmt.Errorf("line %d: %w", node.Line, err)
		}
	}
	return err
}

func decodeStruct(node *yaml.Node, to reflect.Value, key string) error {
	given, err := entries(node, key)
	if err != nil {
		return err
	}
	var names []string
	fields := map[string]reflect.StructField{}
	for _, f := range reflect.VisibleFields(to.Type()) {
		if name, _, _ := strings.Cut(f.Tag.Get("yaml"), ","); name != "" {
			names, fields[name] = append(names, name), f
		}
	}
	for _, e := range given {
		name, value := e.key, e.value
		field, known := fields[name.Value]
		if !known {
			return fmt.Errorf("line %d: unknown key %q in %s; the nearest is %q", name.Line, name.Value, key, suggest.Nearest(name.Value, names))
		}
		target := to.FieldByIndex(field.Index)
		if err := decode(value, target, name.Value); err != nil {
			return err
		}
		// Only an optional value, a pointer, or one marked so may be negative.
		negative := target.CanFloat() && target.Float() < 0 || target.CanInt() && target.Int() < 0
		if negative && field.Tag.Get("sign") != "any" {
			return fmt.Errorf("line %d: %s must not be negative", value.Line, name.Value)
		}
	}
	return nil
}

// decodeList takes a single item for a list of one.
func decodeList(node *yaml.Node, to reflect.Value, key string) error {
	items := node.Content
	if node.Kind != yaml.SequenceNode {
		items = []*yaml.Node{node}
	}
	to.Set(reflect.MakeSlice(to.Type(), len(items), len(items)))
	for i, item := range items {
		if item.Tag == "!!null" {
			return fmt.Errorf("line %d: an item of %s is empty", item.Line, key)
		}
		if err := decode(item, to.Index(i), key); err != nil {
			return err
		}
	}
	return nil
}

func decodeScalar(node *yaml.Node, to reflect.Value, key string) error {
	want := "text"
	switch {
	case to.CanFloat():
		want = "a number"
	case to.CanInt():
		want = "a whole number"
	case to.Kind() == reflect.Bool:
		want = "true or false"
	case to.Kind() == reflect.Map:
		want = "a set of names and values"
	}
	err := node.Decode(to.Addr().Interface())
	if err != nil || to.CanInt() && node.Tag != "!!int" || to.CanFloat() && (math.IsNaN(to.Float()) || math.IsInf(to.Float(), 0)) {
		return fmt.Errorf("line %d: %s must be %s", node.Line, key, want)
	}
	return nil
}

// ResolveCompounds replaces every Compound in the settings by its CAS number.
func (s *Settings) ResolveCompounds(cas func(name string) (string, error)) error {
	var errs []error
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[Compound]() && v.String() != "":
			number, err := cas(v.String())
			errs = append(errs, err)
			v.SetString(number)
		case v.Kind() == reflect.Struct:
			for _, field := range v.Fields() {
				walk(field)
			}
		case v.Kind() == reflect.Slice:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		}
	}
	walk(reflect.ValueOf(s).Elem())
	return errors.Join(errs...)
}
