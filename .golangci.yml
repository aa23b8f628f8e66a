version: "2"
linters:
  default: standard
  enable: [errorlint, revive, unconvert, unparam, nilerr, copyloopvar, intrange]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
