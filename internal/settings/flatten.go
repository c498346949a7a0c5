package settings

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Flatten lists the settings as pairs of a dotted key, such as curation.pair.window, and its value in JSON.
// The keys of each level are in alphabetical order, and empty texts and lists are left out.
func (s *Settings) Flatten() ([][2]string, error) {
	document, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	return flatten(nil, document), nil
}

// flatten lists the values within one JSON value, which is reached by the keys in path.
func flatten(path []string, value json.RawMessage) (pairs [][2]string) {
	if slices.Contains([]string{`null`, `[]`, `""`}, string(value)) {
		return nil
	}
	var members map[string]json.RawMessage
	if isObject := json.Unmarshal(value, &members) == nil; isObject {
		for _, name := range slices.Sorted(maps.Keys(members)) {
			pairs = append(pairs, flatten(append(slices.Clip(path), name), members[name])...)
		}
		return pairs
	}
	// A list of objects, such as the decisions, would be too long for one pair. Each gets its own, under the same key.
	key := strings.Join(path, ".")
	var objects []json.RawMessage
	if bytes.HasPrefix(value, []byte("[{")) && json.Unmarshal(value, &objects) == nil {
		for _, object := range objects {
			pairs = append(pairs, [2]string{key, string(object)})
		}
		return pairs
	}
	return [][2]string{{key, string(value)}}
}
