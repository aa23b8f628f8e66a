//go:build !js

package web

import "embed"

//go:embed runtime libraries/*/*.gz
var files embed.FS
