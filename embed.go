// Package neurolab holds the module's own source, so that an installed command
// can lay out the notebooks, and compile their cells, with no clone.
//
// The library is in packages neuro, plotting and datasets.
package neurolab

import "embed"

// Module is the module's path.
const Module = "github.com/neurolab-go/neurolab"

// Source has the notebooks, and every package that a cell can import or needs.
//
//go:embed go.mod go.sum LICENSE neuro plotting datasets notebooks kernels
//go:embed internal/access internal/cache internal/instrument internal/ipynb internal/process internal/source internal/spreadsheet internal/syntax internal/value
var Source embed.FS

// Manual has the pages under docs, for those who have the command and no clone.
//
//go:embed docs/*.md docs/how-to.ipynb docs/images/nds-fig4.png
var Manual embed.FS
