# Run with an installed Task, or with the pinned one: .ci/tool task NAME
version: "3"

tasks:
  build:
    desc: Build a static binary into bin/
    env: {CGO_ENABLED: "0"}
    cmds:
      - go build -trimpath -buildvcs=auto -o bin/ ./cmd/congener

  test:
    desc: Run the tests
    cmds:
      - go test ./...

  lint:
    desc: Check formatting, and run go vet and golangci-lint
    cmds:
      - test -z "$(gofmt -l .)"
      - go vet ./...
      - bash .ci/tool golangci-lint run ./...

  bench:
    desc: Time whole runs beside the SciPy baseline; needs Linux, ../shared, SciPy and pandas
    deps: [build]
    cmds:
      - go run ./scripts/bench bin/congener ../shared

  bench-parts:
    desc: Time single fits and readers
    cmds:
      - go test -run '^$' -bench . -cpu 1 ./...

  release:
    desc: Build static archives for Linux, macOS and Windows, with checksums, into dist/
    cmds:
      - bash scripts/release.sh {{.VERSION}}

  example:
    desc: Run the aroma example into results/
    cmds:
      - go run ./cmd/congener run --example aroma
