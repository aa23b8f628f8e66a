package endtoend

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels/client"
)

// A lab is JupyterLab, as open serves it, in a browser.
type lab struct {
	*browsertest.Tab
	t       *testing.T
	address *url.URL
	// stop presses Ctrl-C, and waits for the command to end.
	stop func() error
}

func (u *user) open(t *testing.T, args ...string) *lab { return u.openWith(t, install(), args...) }

func (u *user) openWith(t *testing.T, command string, args ...string) *lab {
	u.python()
	// This setting lets the test give the commands that a reader's keys and menus do.
	write(filepath.Join(must(cache.Dir("jupyter")), "config", "jupyter_lab_config.json"), []byte(`{"LabApp": {"expose_app_in_browser": true}}`))
	var port int
	check(client.FreePorts(&port))
	tab, cmd := browsertest.New(t), u.command(command, append([]string{"open", "--no-browser", "--port", strconv.Itoa(port)}, args...)...)
	cmd.Env = append(cmd.Env, "JUPYTERLAB_WORKSPACES_DIR="+t.TempDir())
	var said strings.Builder
	cmd.Stderr = &said
	out := must(cmd.StdoutPipe())
	check(cmd.Start())
	l := &lab{Tab: tab, t: t, stop: sync.OnceValue(func() error {
		_ = cmd.Process.Signal(os.Interrupt) // it may have ended, which Wait tells
		return cmd.Wait()
	})}
	t.Cleanup(func() { _ = l.stop() })
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal(l.stop(), said.String())
	}
	l.address = must(url.Parse(strings.TrimSpace(line)))
	l.Open(l.address.String())
	return l
}

const panel = `jupyterapp.shell.currentWidget`

// await waits for a notebook to be in front, with its kernel ready.
func (l *lab) await(name string) {
	l.t.Helper()
	l.Wait(fmt.Sprintf(`window.jupyterapp && %[1]s?.context?.path.endsWith(%q) && %[1]s.sessionContext.session?.kernel?.status === 'idle' && %[1]s.content.widgets.every(c => c.editor)`, panel, name+".ipynb"))
	if browsertest.Eval[bool](l.Tab, `document.querySelector('.jp-Dialog') !== null`) {
		l.t.Fatal("a dialog has appeared:", l.text())
	}
}

func (l *lab) do(command string) {
	l.Run(fmt.Sprintf(`await jupyterapp.commands.execute(%q)`, command))
}

// trust answers the question whether to trust the notebook, which saves it.
func (l *lab) trust() {
	l.Run(`window.trusted = false; jupyterapp.commands.execute('notebook:trust').then(() => trusted = true)`)
	l.Wait(`document.querySelector('.jp-Dialog .jp-mod-accept')`)
	l.Run(`document.querySelector('.jp-Dialog .jp-mod-accept').click()`)
	l.Wait(`trusted`)
	l.do("docmanager:save")
}

func (l *lab) text() string { return browsertest.Eval[string](l.Tab, `document.body.textContent`) }

// runAll runs the notebook, and returns how many figures it then shows.
func (l *lab) runAll() int {
	l.t.Helper()
	l.Run(`window.ran = false; jupyterapp.commands.execute('notebook:run-all-cells').then(() => ran = true)`)
	l.Wait(`ran`)
	if said := browsertest.Eval[[]string](l.Tab, `[...document.querySelectorAll('[data-mime-type$=stderr]')].map(e => e.textContent)`); len(said) > 0 {
		l.t.Fatalf("cells complained: %q", said)
	}
	return l.figures()
}

// figures waits until the page has as many as the notebook's outputs, and checks each.
func (l *lab) figures() int {
	l.t.Helper()
	l.Wait(`document.querySelectorAll('.nl-figure').length === [...` + panel + `.model.cells].flatMap(c => c.outputs?.toJSON() ?? [])
		.filter(o => String(o.data?.['text/html']).startsWith('<figure')).length`)
	return l.Figures()
}

func (l *lab) counts(threshold float64) {
	l.t.Helper()
	if want := fmt.Sprintf("%d turbulent events in 320000 steps", events(1, threshold)); !strings.Contains(l.text(), want) {
		l.t.Errorf("the page lacks %q", want)
	}
}

func (l *lab) get(path string, token bool) (int, []byte) {
	address := *l.address
	if address.Path = path; !token {
		address.RawQuery = ""
	}
	response := must((&http.Client{Transport: &http.Transport{DisableKeepAlives: true}}).Get(address.String()))
	body := must(io.ReadAll(response.Body))
	check(response.Body.Close())
	return response.StatusCode, body
}

func (l *lab) quiet() {
	l.t.Helper()
	outside := slices.DeleteFunc(l.Requests(), func(address string) bool { return strings.Contains(address, "://"+l.address.Host+"/") })
	if len(l.Errors()) > 0 || len(outside) > 0 {
		l.t.Errorf("errors %q, requests %q", l.Errors(), outside)
	}
}

func TestAReaderStepsThroughTheFirstNotebook(t *testing.T) {
	site(t, "index") // what that has computed is remembered
	u := newUser(t)
	l := u.open(t, "intermittency")
	l.await("01-intermittency")
	figures := l.runAll()
	l.counts(0.05)
	agreesWithNative(t, l.Tab)

	l.edit("= 0.05 ", "= 0.2 ")
	l.settle()
	l.counts(0.2)

	l.do("docmanager:save")
	saved, page := must(os.ReadFile(u.path("notebooks/01-intermittency.ipynb"))), must(os.Stat(site(t, "01-intermittency")))
	charts := browsertest.Eval[int](l.Tab, `[...document.querySelectorAll('.nl-figure')].filter(f => !f.querySelector('table')).length`)
	if pictures := bytes.Count(saved, []byte(`"image/png"`)); pictures != charts || float64(len(saved)) > 1.25*float64(page.Size()) {
		t.Errorf("it is saved with %d pictures of %d charts, in %d bytes; its report takes %d", pictures, charts, len(saved), page.Size())
	}
	t.Logf("saved in %d bytes, %.2f times its report", len(saved), float64(len(saved))/float64(page.Size()))
	// The first figure's output is now the only one with the scripts.
	l.Open(l.address.String())
	l.await("01-intermittency")
	if again := l.figures(); again != figures {
		t.Errorf("%d figures after reloading, want %d", again, figures)
	}

	l.Run(`[...` + panel + `.model.cells].find(c => JSON.stringify(c.outputs?.toJSON() ?? '').includes('nl-figure')).outputs.clear()`)
	if left := l.figures(); left != figures-1 || figures < 10 {
		t.Errorf("of %d figures, clearing one left %d", figures, left)
	}
	l.do("docmanager:save")
	l.Open(l.address.String())
	l.await("01-intermittency")
	if again := l.figures(); again != figures-1 {
		t.Errorf("%d figures after reloading, want %d", again, figures-1)
	}
	l.counts(0.2)
	agreesWithNative(t, l.Tab)
	l.quiet()

	if status, _ := l.get("/api/contents", false); status != http.StatusForbidden {
		t.Errorf("without the token, the server answers %d", status)
	}
	_, exported := l.get("/nbconvert/html/notebooks/01-intermittency.ipynb", true)
	write(u.path("exported.html"), exported)
	tab := browsertest.New(t)
	tab.Open(u.path("exported.html"))
	if n := tab.Figures(); n != figures-1 || bytes.Contains(exported, []byte(ipynb.MarkStart)) {
		t.Errorf("JupyterLab's export has %d figures, want %d, and none out of date", n, figures-1)
	}

	pids := browsertest.Eval[string](l.Tab, `new Promise(resolve => `+panel+`.sessionContext.session.kernel
		.requestExecute({code: '!echo $PPID $JPY_PARENT_PID'}).onIOPub = m => m.content.text && resolve(m.content.text))`)
	if err := l.stop(); err != nil {
		t.Error(err)
	}
	for pid := range strings.FieldsSeq(pids) {
		if syscall.Kill(must(strconv.Atoi(pid)), 0) == nil {
			out, _ := exec.Command("ps", "-p", pid).Output()
			t.Errorf("Ctrl-C left process %s: %s", pid, out)
		}
	}
}

func TestTheOtherNotebooksRunInJupyterLab(t *testing.T) {
	site(t, "index")
	others := workspace.Shipped()[1:]
	l := newUser(t).open(t, others[0])
	for _, name := range others {
		if name != others[0] {
			l.Run(panel + `.dispose(); jupyterapp.commands.execute('docmanager:open', {path: 'notebooks/` + name + `.ipynb'})`)
		}
		l.await(name)
		if n := l.runAll(); n < 8 {
			t.Errorf("%s has %d figures", name, n)
		}
		tryExperiments(t, l.Tab)
	}
	l.quiet()
}

func TestANotebookThatIsNotTrustedShowsPictures(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb", "%%\nplotting.Sequence([]int{1, 2}).Show()")
	u.neurolab("run", "mine.ipynb", "-o", "sent.ipynb")
	l := u.open(t, "sent.ipynb")
	l.await("sent")
	l.Wait(`document.querySelector('.jp-OutputArea img')?.naturalWidth > 700`)
	if text := browsertest.Eval[string](l.Tab, `document.querySelector('.jp-OutputArea').innerText`); len(text) > 100 {
		t.Errorf("beside the picture is %.200s", text)
	}
}
