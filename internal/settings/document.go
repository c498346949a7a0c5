package settings

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// isEmpty reports whether a node has no value, as after a key that nothing follows.
func isEmpty(node *yaml.Node) bool { return node.Tag == "!!null" }

// syntaxError returns an error of the YAML package without that package's name.
func syntaxError(err error) error { return errors.New(strings.TrimPrefix(err.Error(), "yaml: ")) }

// checkNothingFollows makes sure that no settings come after the first document, where they would be lost in silence.
// A document also ends at a line that is indented less than its first, and only the next read says so.
func checkNothingFollows(decoder *yaml.Decoder, root *yaml.Node, content string) error {
	for {
		var next yaml.Node
		err := decoder.Decode(&next)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			if line := firstOutdented(content, root); line > 0 {
				return fmt.Errorf("line %d: it is indented less than line %d; remove the spaces before the first key", line, root.Line)
			}
			return syntaxError(err)
		}
		if !isEmpty(next.Content[0]) {
			return fmt.Errorf("line %d: a second document begins; keep all settings in one", next.Line)
		}
	}
}

// firstOutdented returns the number of the first line after the root that begins to its left, or 0.
// Lines and columns count from 1.
func firstOutdented(content string, root *yaml.Node) int {
	for i, line := range strings.Split(content, "\n") {
		rest := strings.TrimLeft(line, " ")
		if rest == "" || rest[0] == '#' {
			continue
		}
		number := i + 1
		column := len(line) - len(rest) + 1
		if number > root.Line && column < root.Column {
			return number
		}
	}
	return 0
}

// These bound a configuration with its aliases written out. A few lines of aliases could otherwise take all the memory.
const (
	mostNodes  = 1_000_000
	mostLevels = 64
)

// checkAliases refuses an alias that holds itself, or that others multiply beyond mostNodes. It counts down nodesLeft.
func checkAliases(node *yaml.Node, nodesLeft *int, level int) error {
	*nodesLeft--
	if *nodesLeft < 0 || level > mostLevels {
		return fmt.Errorf("line %d: with its aliases written out, the configuration passes the limit of %d values or %d levels",
			node.Line, mostNodes, mostLevels)
	}
	if node.Alias != nil {
		return checkAliases(node.Alias, nodesLeft, level+1)
	}
	for _, child := range node.Content {
		if err := checkAliases(child, nodesLeft, level+1); err != nil {
			return err
		}
	}
	return nil
}

// entry is a key of a mapping, with its value.
type entry struct{ key, value *yaml.Node }

// entries lists a mapping's own keys, and then those that YAML's merge key "<<" brings and that it lacks.
// The mapping's name in messages is key.
func entries(node *yaml.Node, key string) ([]entry, error) {
	if node.Alias != nil {
		node = node.Alias
	}
	if node.Kind != yaml.MappingNode {
		return nil, fmt.Errorf("line %d: %s must be a set of keys and values", node.Line, key)
	}
	var all []entry
	var merged []*yaml.Node
	seen := map[string]bool{}
	// The content of a mapping is its keys and values in turn.
	for pair := range slices.Chunk(node.Content, 2) {
		switch name, value := pair[0], pair[1]; {
		case name.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case name.Tag == "!!merge":
			merged = append(merged, value)
		case seen[name.Value]:
			return nil, fmt.Errorf("line %d: the key %q is given twice", name.Line, name.Value)
		default:
			all = append(all, entry{key: name, value: value})
			seen[name.Value] = true
		}
	}
	// Of several merged mappings, the first that has a key counts.
	for _, other := range merged {
		brought, err := entries(other, "what << merges")
		if err != nil {
			return nil, err
		}
		for _, e := range brought {
			if !seen[e.key.Value] {
				all = append(all, e)
				seen[e.key.Value] = true
			}
		}
	}
	return all, nil
}
