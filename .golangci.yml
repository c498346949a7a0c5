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
      ignore-rules: [vapour, labelled] # a header that users write, and the name of an input of the tests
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
