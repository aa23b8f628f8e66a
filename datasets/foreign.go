package datasets

import (
	"bytes"
	"fmt"
)

// foreignFormats are the recordings that people often have and that are not read here, by their first bytes.
var foreignFormats = []struct{ magic, name, way string }{
	{"MATLAB ", "a MATLAB or an EEGLAB file", "save the samples with writematrix, or export them as EDF"},
	{"\x89HDF\r\n\x1a\n", "an HDF5 file, such as NWB", "save the samples with numpy.save"},
	{"Brain Vision Data Exchange", "part of a BrainVision recording", "export it as EDF"},
	{"BrainVision Data Exchange", "part of a BrainVision recording", "export it as EDF"},
	{"\x00\x00\x00\x64\x00\x00\x00\x1f\x00\x00\x00\x14", "a FIF file", "export it as EDF"},
}

// refuseForeign names such a format, and the way out of it.
func refuseForeign(top []byte) error {
	top = bytes.TrimPrefix(top, []byte("\ufeff"))
	for _, f := range foreignFormats {
		if bytes.HasPrefix(top, []byte(f.magic)) {
			return fmt.Errorf("this is %s, and only text tables, .npy, EDF and BDF are read; %s", f.name, f.way)
		}
	}
	return nil
}
