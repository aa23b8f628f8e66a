package value

import "embed"

// Source has what package keep needs of this one, to be compiled beside a cell.
//
//go:embed function.go graph.go heap.go link.go read.go spell.go table.go typelinks.go types.go write.go
var Source embed.FS
