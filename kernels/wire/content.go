package wire

import "encoding/json"

// A Bundle holds one JSON value for each MIME type.
type Bundle map[string]json.RawMessage

// TextBundle returns a bundle of texts, by MIME type.
func TextBundle(texts map[string]string) Bundle {
	b := Bundle{}
	for mime, text := range texts {
		b[mime], _ = json.Marshal(text) // strings always encode
	}
	return b
}

// Empty is the content of a message that needs none.
type Empty struct{}

// An ExecuteRequest asks a kernel to run a cell.
type ExecuteRequest struct {
	Code            string `json:"code"`
	Silent          bool   `json:"silent"`
	StoreHistory    *bool  `json:"store_history,omitempty"`
	UserExpressions Empty  `json:"user_expressions"`
	AllowStdin      bool   `json:"allow_stdin"`
	StopOnError     *bool  `json:"stop_on_error,omitempty"`
}

// An ExecuteInput tells every client which cell has begun.
type ExecuteInput struct {
	Code  string `json:"code"`
	Count int    `json:"execution_count"`
}

// A Reply is the status "ok", "error" or "aborted", and the failure if there was one.
type Reply struct {
	Status string `json:"status"`
	*Failure
}

// An ExecuteReply ends the run of a cell.
type ExecuteReply struct {
	Reply
	Count           int     `json:"execution_count"`
	Payload         []Empty `json:"payload,omitzero"`
	UserExpressions *Empty  `json:"user_expressions,omitempty"`
}

// A Failure is an error as Jupyter shows it.
type Failure struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

func (f *Failure) Error() string { return f.Value }

// A Status says that the kernel is "starting", "busy" or "idle".
type Status struct {
	State string `json:"execution_state"`
}

// A Stream is text that a cell wrote to "stdout" or "stderr".
type Stream struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// A Display is a rich output, or an update to the one with the same id.
type Display struct {
	Data      Bundle `json:"data"`
	Metadata  Bundle `json:"metadata"`
	Transient struct {
		ID string `json:"display_id,omitempty"`
	} `json:"transient"`
}

// An InputRequest asks the client for a line.
type InputRequest struct {
	Prompt   string `json:"prompt"`
	Password bool   `json:"password"`
}

// An InputReply is that line.
type InputReply struct {
	Value string `json:"value"`
}

// A CodeRequest asks about code, at a cursor that is counted in code points.
type CodeRequest struct {
	Code   string `json:"code"`
	Cursor int    `json:"cursor_pos"`
}

// A CompleteReply offers replacements for the code from Start to End.
type CompleteReply struct {
	Reply
	Matches  []string `json:"matches"`
	Start    int      `json:"cursor_start"`
	End      int      `json:"cursor_end"`
	Metadata struct {
		Types []CompletionType `json:"_jupyter_types_experimental"`
	} `json:"metadata"`
}

// A CompletionType is what JupyterLab shows beside a match.
type CompletionType struct {
	Text      string `json:"text"`
	Type      string `json:"type"`
	Signature string `json:"signature"`
	Start     int    `json:"start"`
	End       int    `json:"end"`
}

// An InspectReply is help on the name at the cursor.
type InspectReply struct {
	Reply
	Found    bool   `json:"found"`
	Data     Bundle `json:"data"`
	Metadata Empty  `json:"metadata"`
}

// An IsCompleteReply says that code is "complete", "incomplete" or "invalid".
type IsCompleteReply struct {
	Status string  `json:"status"`
	Indent *string `json:"indent,omitempty"`
}

// A Shutdown is both the request to end and its reply.
type Shutdown struct {
	Status  string `json:"status,omitempty"`
	Restart bool   `json:"restart"`
}

// A KernelInfo introduces a kernel.
type KernelInfo struct {
	Reply
	Protocol       string   `json:"protocol_version"`
	Implementation string   `json:"implementation"`
	Version        string   `json:"implementation_version"`
	Language       Language `json:"language_info"`
	Banner         string   `json:"banner"`
	HelpLinks      []Empty  `json:"help_links"`
}

// A Language tells front ends how to highlight and export cells.
type Language struct {
	Name      string `json:"name"`
	Version   string `json:"version"`
	MIME      string `json:"mimetype"`
	Extension string `json:"file_extension"`
}
