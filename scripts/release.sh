#!/usr/bin/env bash
# Builds static archives and their checksums into dist/.
# usage: scripts/release.sh [VERSION]
set -euo pipefail
cd "$(dirname "$0")/.."
version=${1:-$(git describe --tags --always --dirty)}
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist
archives=()
for target in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64; do
  os=${target%/*} arch=${target#*/}
  name=congener_${version}_${os}_$arch
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w -X congener/pipeline.version=$version" -o "$stage/$name/" ./cmd/congener
  GOOS=$os GOARCH=$arch bash scripts/notices.sh >"$stage/$name/THIRD_PARTY_NOTICES.txt"
  git ls-files -z README.md CONTRIBUTING.md docs configs/{defaults,builtin}.yaml configs/constants/{README.md,NOTICE} scripts/slurm.sh | tar -c --null -T - | tar -x -C "$stage/$name"
  if [ "$os" = windows ]; then
    archives+=("$name.zip")
    (cd "$stage" && python3 -m zipfile -c "$OLDPWD/dist/$name.zip" "$name")
  else
    archives+=("$name.tar.gz")
    tar -czf "dist/$name.tar.gz" -C "$stage" "$name"
  fi
done
cd dist
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi | tee checksums.txt
