package cli

import (
	"context"
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page in this folder")

// A tab shows one page in Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func openPage(t *testing.T, html string) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.WindowSize(1200, 500),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.WSURLReadTimeout(time.Minute))
	if path := os.Getenv("CHROMIUM"); path != "" {
		options = append(options, chromedp.ExecPath(path))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	page := tab{t, ctx}
	do(page, chromedp.Navigate("file://"+save(t, t.TempDir(), "page.html", html)))
	return page
}

func do[T any](page tab, action chromedp.Action[T]) T {
	page.Helper()
	value, err := chromedp.Run(page.ctx, action)
	if err != nil {
		page.Fatal(err)
	}
	return value
}

// faded lists the stretches of source that are drawn faintly.
func (page tab) faded() []string {
	marked := do(page, chromedp.Evaluate[string](`[...document.getElementById("source").children]
		.map(piece => getComputedStyle(piece).opacity < 0.5 ? piece.textContent : "\0").join("")`))
	return strings.FieldsFunc(marked, func(r rune) bool { return r == 0 })
}

func (page tab) capture() {
	if *screenshots != "" {
		save(page.T, *screenshots, page.Name()+".png", string(do(page, chromedp.CaptureScreenshot())))
	}
}

func TestSlicePage(t *testing.T) {
	const markup = `"</span></pre><script>document.title = 'run'</script><img src=x>😀"`
	const input = "\r\n(cons " + markup + "\r\n      (|<b>|))\r\n"
	page := openPage(t, succeed(t, input, "slice", "-c", "cdr", "--format", "html", "-").out)
	if got := page.faded(); !slices.Equal(got, []string{markup}) {
		t.Errorf("on cdr, faded %q", got)
	}
	do(page, chromedp.Click(`//button[.="car"]`))
	if got := page.faded(); !slices.Equal(got, []string{"(|<b>|)"}) {
		t.Errorf("on car, faded %q", got)
	}
	if got := do(page, chromedp.TextContent("#source")); got != strings.ReplaceAll(input, "\r", "") {
		t.Errorf("the source reads %q", got)
	}
	if n := do(page, chromedp.Evaluate[int](`document.querySelectorAll("script, img, b, link").length`)); n != 1 {
		t.Errorf("the page has %d scripts and injected elements", n)
	}
	page.capture()
}

func TestReportPage(t *testing.T) {
	page := openPage(t, succeed(t, statistics, "report", "--format", "html", "-").out)
	if got := strings.Join(page.faded(), ""); !strings.Contains(got, "(reverse l)") || strings.Contains(got, "(+ n 1)") {
		t.Errorf("at first, faded %q", got)
	}
	do(page, chromedp.Click(`//section[starts-with(h2, "summary")]/button[.="cadr"]`))
	if got := strings.Join(page.faded(), ""); !strings.Contains(got, "(+ n 1)") || strings.Contains(got, "(* n 2)") {
		t.Errorf("on cadr, faded %q", got)
	}
	if status := do(page, chromedp.TextContent("#status")); !strings.HasPrefix(status, "cadr: kept ") {
		t.Errorf("the status is %q", status)
	}
	page.capture()
}
