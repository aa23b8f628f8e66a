package web

import "embed"

// files is empty in a live experiment's program: its page has them already.
var files embed.FS
