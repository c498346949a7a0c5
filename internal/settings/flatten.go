package settings

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
)

// Flatten lists the settings as dotted keys with their values in JSON, leaving out the empty ones.
func (s *Settings) Flatten() ([][2]string, error) {
	document, err := json.Marshal(s)
	var list [][2]string
	var walk func(key string, value json.RawMessage)
	walk = func(key string, value json.RawMessage) {
		var members map[string]json.RawMessage
		var items []json.RawMessage
		switch text := string(value); {
		case text == "null" || text == "[]" || text == `""`:
		case json.Unmarshal(value, &members) == nil:
			for _, name := range slices.Sorted(maps.Keys(members)) {
				walk(key+"."+name, members[name])
			}
		case bytes.HasPrefix(value, []byte("[{")) && json.Unmarshal(value, &items) == nil:
			for _, item := range items {
				list = append(list, [2]string{key[1:], string(item)})
			}
		default:
			list = append(list, [2]string{key[1:], text})
		}
	}
	if err == nil {
		walk("", document)
	}
	return list, err
}
