#!/usr/bin/env bash
# Prints the notices that a binary must carry: those of the built-in constants, of Go, and of each module linked into it.
# GOOS and GOARCH choose the binary. It fails if a module has no licence.
set -euo pipefail
cd "$(dirname "$0")/.."

# section TITLE FILE
section() {
  printf '\n======== %s ========\n\n' "$1"
  cat "$2"
}

# licences MODULE_FOLDER prints the files that apply to the packages whose folders are on standard input.
licences() {
  while read -r folder; do
    while [[ $folder == "$1"* ]]; do
      find "$folder" -maxdepth 1 -type f ! -name '*.go' \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents' \)
      folder=$(dirname "$folder")
    done
  done
  # FreeType comes under a choice of two licences, and the one taken is its own.
  find "$1" -type f \( -path "$1/THIRD_PARTY_LICENSES/*" -o -path "$1/licenses/ftl.txt" \)
}

echo "Third-party notices of congener"
echo
echo "This software is based in part on the work of the FreeType Team."
section "Built-in constants" configs/constants/NOTICE
section "Go" "$(go env GOROOT)/LICENSE"

packages=$(CGO_ENABLED=0 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}|{{.Dir}}|{{$.Dir}}{{end}}{{end}}' ./cmd/congener)
cut -d'|' -f1,2 <<<"$packages" | sort -u | while IFS='|' read -r module root; do
  files=$(grep -F "|$root|" <<<"$packages" | cut -d'|' -f3 | licences "$root" | sort -u)
  # A few modules state their licence only in their README.
  [ -n "$files" ] || files=$(grep -il 'permission is hereby granted' "$root"/README*) || { echo "$module has no licence" >&2; exit 1; }
  while read -r file; do
    section "$module: ${file#"$root"/}" "$file"
  done <<<"$files"
done
