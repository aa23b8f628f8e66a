package value

import "crypto/sha256"

// Sum returns a digest of the graph. Two that hold the same values, and share
// memory in the same way, have the same one. What lies past the length of a slice is left out.
func (g *Graph) Sum() ([sha256.Size]byte, error) {
	h := sha256.New()
	err := g.write(h)
	return [sha256.Size]byte(h.Sum(nil)), err
}
