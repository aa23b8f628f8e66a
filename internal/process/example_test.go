package process_test

import (
	"fmt"
	"log"
	"os/exec"
	"syscall"

	"github.com/neurolab-go/neurolab/internal/process"
)

func ExampleGroup() {
	cmd := exec.Command("sleep", "600")
	cmd.SysProcAttr = process.Group(syscall.SIGKILL)
	if err := cmd.Start(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL), cmd.Wait())
	// Output: <nil> signal: killed
}
