package client_test

import (
	"context"
	"fmt"
	"os/exec"

	"github.com/neurolab-go/neurolab/kernels/client"
)

// A real kernel's command is such as neurolab kernel serve, with the connection file after it.
func ExampleStart() {
	_, err := client.Start(context.Background(), exec.Command("sh", "-c", "echo I am no kernel", client.ConnectionFile))
	fmt.Println(err)
	// Output: the kernel ended as it started: I am no kernel
}
