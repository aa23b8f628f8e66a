package browser_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/internal/browser"
)

func ExampleFileURL() {
	fmt.Println(browser.FileURL("/reports/night #1.html"))
	// Output: file:///reports/night%20%231.html
}
