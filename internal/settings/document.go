package settings

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// nothingFollows checks the rest of the text. A document ends at a line that is indented less than its first, and only the next read says so.
func nothingFollows(decoder *yaml.Decoder, root *yaml.Node, content string) error {
	for {
		var next yaml.Node
		switch err := decoder.Decode(&next); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && root.Column > 1:
			if line := firstOutdented(content, root); line > 0 {
				return fmt.Errorf("line %d: it is indented less than line %d; remove the spaces before the first key", line, root.Line)
			}
			fallthrough
		case err != nil:
			return errors.New(strings.TrimPrefix(err.Error(), "yaml: "))
		case next.Content[0].Tag != "!!null":
			return fmt.Errorf("line %d: a second document begins; keep all settings in one", next.Line)
		}
	}
}

// firstOutdented returns the first line that begins to the left of the root, or 0.
func firstOutdented(content string, root *yaml.Node) int {
	for i, line := range strings.Split(content, "\n") {
		rest := strings.TrimLeft(line, " ")
		if i >= root.Line && rest != "" && rest[0] != '#' && len(line)-len(rest) < root.Column-1 {
			return i + 1
		}
	}
	return 0
}

// These bound a configuration with its aliases written out.
const mostNodes, mostLevels = 1_000_000, 64

// checkAliases refuses an alias that holds itself, or that others multiply beyond the budget.
func checkAliases(node *yaml.Node, budget *int, level int) error {
	*budget--
	if *budget < 0 || level > mostLevels {
		return fmt.Errorf("line %d: with its aliases written out, the configuration passes the limit of %d values or %d levels", node.Line, mostNodes, mostLevels)
	}
	if node.Alias != nil {
		return checkAliases(node.Alias, budget, level+1)
	}
	for _, child := range node.Content {
		if err := checkAliases(child, budget, level+1); err != nil {
			return err
		}
	}
	return nil
}

// entry is a key of a mapping, with its value.
type entry struct{ key, value *yaml.Node }

// entries lists a mapping's own keys, and then those that "<<" brings and that it lacks.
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
	for pair := range slices.Chunk(node.Content, 2) {
		switch name, value := pair[0], pair[1]; {
		case name.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case name.Tag == "!!merge":
			merged = append(merged, value)
		case seen[name.Value]:
			return nil, fmt.Errorf("line %d: the key %q is given twice", name.Line, name.Value)
		default:
			all, seen[name.Value] = append(all, entry{name, value}), true
		}
	}
	for _, other := range merged {
		brought, err := entries(other, "what << merges")
		if err != nil {
			return nil, err
		}
		for _, e := range brought {
			if !seen[e.key.Value] {
				all, seen[e.key.Value] = append(all, e), true
			}
		}
	}
	return all, nil
}
