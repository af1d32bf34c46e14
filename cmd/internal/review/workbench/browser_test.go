package workbench

import (
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// patience is how long the page may take over anything, on a very busy machine.
const patience = time.Minute

// A tab is the workbench's page in Chromium.
type tab struct {
	*testing.T
	ctx       context.Context
	downloads string
}

// startChromium skips the test if there is none.
func startChromium(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("it needs chromium on the PATH, and no -short")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WSURLReadTimeout(patience),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	must(t, chromedp.Do(ctx))
	return ctx
}

// openTab fails the test if a script throws, or the page asks for something that its policy forbids.
func openTab(chromium context.Context, t *testing.T, d *desk) *tab {
	server := httptest.NewServer(d.Workbench)
	t.Cleanup(server.Close)
	ctx, stop := chromedp.NewContext(chromium)
	t.Cleanup(stop)
	must(t, chromedp.Do(ctx))
	p := &tab{t, ctx, t.TempDir()}
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads})
	must(t, err)
	p.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(server.URL))
	p.run(`for (const kind of ['error', 'unhandledrejection', 'securitypolicyviolation'])
		addEventListener(kind, e => sessionStorage.trouble = kind + ': ' + (e.message ?? e.reason?.stack ?? e.blockedURI))`)
	t.Cleanup(func() {
		if trouble := p.read(`sessionStorage.trouble ?? ''`); trouble != "" {
			t.Error(trouble)
		}
	})
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	must(p, chromedp.Do(ctx, steps...))
}

func (p *tab) read(expression string) string {
	p.Helper()
	text, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](expression))
	must(p, err)
	return text
}

func (p *tab) run(statement string) { p.Helper(); p.read("{" + statement + "}; ''") }

func (p *tab) until(what string, done func() bool) {
	p.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(15 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("gave up waiting for %s; the page says:\n%.1500s", what, p.read("document.body.innerText"))
		}
	}
}

// finding is a script that finds the first element that has a selector and holds a text.
func finding(selector, text string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%s)].find(e => !e.disabled && e.checkVisibility() && e.textContent.includes(%s))`,
		strconv.Quote(selector), strconv.Quote(text))
}

func (p *tab) see(selector, text string) {
	p.Helper()
	p.until(selector+" with "+text, func() bool { return p.read(finding(selector, text)+` ? 'seen' : ''`) != "" })
}

// click finds and clicks in one step, since the page may redraw at any moment.
func (p *tab) click(selector, text string) {
	p.Helper()
	p.until(selector+" with "+text, func() bool {
		return p.read(`(e => e ? (e.focus(), e.click(), 'done') : '')(`+finding(selector, text)+`)`) != ""
	})
}

func (p *tab) press(keys string) { p.Helper(); p.do(chromedp.KeyEvent(keys)) }

func (p *tab) choose(key, value string) {
	p.Helper()
	p.see(fmt.Sprintf(`[data-key=%q]:has([value=%q])`, key, value), "")
	p.run(fmt.Sprintf(`const menu = document.querySelector('[data-key=%q]'); menu.value = %q; menu.dispatchEvent(new Event('change'))`, key, value))
}

func (p *tab) downloaded(name string) (data []byte) {
	p.Helper()
	p.until(name, func() bool {
		data, _ = os.ReadFile(filepath.Join(p.downloads, name))
		return len(data) > 0
	})
	return data
}
