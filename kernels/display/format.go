package display

import "encoding/gob"

// The environment variables that name the two pipes.
const (
	EnvPipe     = "GONB_PIPE"
	EnvPipeBack = "GONB_PIPE_BACK"
)

// The keys of [Bundle.Data] that make a bundle a control message, and the
// addresses of the handshake that tells a cell its displays are out.
const (
	KeyComm      = "gonb/comm_value"
	KeySubscribe = "gonb/comm_subscribe"
	KeyInput     = "gonb/jupyter_input"

	AddressSync    = "#gonbui/sync"
	AddressSyncAck = "#gonbui/sync_ack"
)

// A Bundle is one gob value on the pipe. GoNB's format fixes the field types.
type Bundle struct {
	Data      map[string]any
	Metadata  map[string]any
	DisplayID string
}

// A CommValue is a value sent to an address, in either direction.
type CommValue struct {
	Address string
	Request bool
	Value   any
}

// A CommSubscription asks for the values of a GoNB widget.
type CommSubscription struct {
	Address     string
	Unsubscribe bool
}

// An InputRequest asks the front end for a line.
type InputRequest struct {
	Prompt   string
	Password bool
}

// Register tells gob the names under which GoNB's format sends its types.
// Both ends of the pipe call it.
func Register() {
	const prefix = "github.com/janpfeifer/gonb/gonbui/protocol."
	gob.RegisterName(prefix+"CommValue", CommValue{})
	gob.RegisterName(prefix+"CommSubscription", CommSubscription{})
	gob.RegisterName(prefix+"InputRequest", InputRequest{})
	gob.Register(map[string]any{})
	gob.Register([]any{})
}

// MIMEProgress marks an output as a progress bar, which saved runs leave out.
// Its content is the bar in words.
const MIMEProgress = "application/vnd.neurolab.progress.v1"
