version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - modernize
    - nilerr
    - predeclared
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    gocognit:
      min-complexity: 35
    misspell:
      locale: US
      ignore-rules: [vapour] # a header that users write
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [congener]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
