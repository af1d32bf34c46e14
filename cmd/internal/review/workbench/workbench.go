// Package workbench is the page on which a cataloguer sees what each record
// becomes, and tries changes to the profile and the settings before saving them.
//
// The server keeps the records and nothing else. Unsaved edits are a draft,
// which the browser keeps and sends with every request, so they outlive both
// the page and the program. Each request lays its draft over the files as they
// are on disk at that moment and maps with package pipeline, as convert would.
package workbench

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"net/http"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/problem"
	"marc2dspace/mapping/profile"
)

//go:embed web
var web embed.FS

// Options say what the workbench is given. It reads and writes nothing else.
type Options struct {
	// Settings name the profile and the settings file, either of which may be saved to.
	Settings *settings.Settings
	// Flags, if not nil, lays the command's flags over settings that were read anew.
	Flags func(*settings.Settings) error
	// Records, if not nil, are those to open on. The Workbench closes it.
	Records pipeline.Source
}

// A Workbench serves the page and its requests.
type Workbench struct {
	options  Options
	given    profile.Folder
	handler  http.Handler
	samples  shelf
	profiles recent[*trial]
	surveys  recent[*survey]

	surveying chan struct{} // held by the one survey that runs, since it takes every core
	saving    sync.Mutex
}

// New reads the records and checks the profile. A fault in one of the
// profile's own cells is no error, since the page is the place to mend it.
func New(ctx context.Context, options Options) (*Workbench, error) {
	w := &Workbench{options: options, surveying: make(chan struct{}, 1)}
	if options.Records != nil {
		defer options.Records.Close()
	}
	var err error
	if w.given, err = options.Settings.OpenProfile(); err != nil {
		return nil, err
	}
	if _, err := w.try(draft{}); slices.ContainsFunc(problem.Of(err), w.cannotMend) {
		return nil, err
	}
	if err := w.stock(ctx); err != nil {
		return nil, err
	}
	w.handler = guard(w.routes())
	return w, nil
}

func (w *Workbench) cannotMend(fault *problem.Error) bool {
	name := filepath.Base(fault.File)
	return fault.Column == "" || !isEditable(name) || fault.File != w.given.Path(name)
}

func (w *Workbench) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /", assets())
	mux.Handle("POST /api/start", answer(w.start))
	mux.Handle("POST /api/sample", handle(w.upload))
	mux.Handle("POST /api/saved", answer(w.saved))
	mux.Handle("POST /api/record", answer(w.record))
	mux.Handle("POST /api/list", answer(w.list))
	mux.Handle("POST /api/overview", answer(w.overview))
	mux.Handle("POST /api/effect", answer(w.effect))
	mux.Handle("POST /api/override", answer(w.override))
	mux.Handle("POST /api/save", answer(w.save))
	mux.Handle("POST /api/profile.zip", handle(w.downloadProfile))
	mux.Handle("POST /api/saf.zip", handle(w.downloadSAF))
	mux.Handle("POST /api/report.html", handle(w.downloadReport))
	return mux
}

func (w *Workbench) ServeHTTP(rw http.ResponseWriter, r *http.Request) { w.handler.ServeHTTP(rw, r) }

// assets serves the page. It names the types itself, because Windows takes
// them from a registry that often calls a script plain text.
func assets() http.Handler {
	types := map[string]string{".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml"}
	files, _ := fs.Sub(web, "web") // embedded
	server := http.FileServerFS(files)
	return http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
		if name, ok := types[path.Ext(r.URL.Path)]; ok {
			rw.Header().Set("Content-Type", name)
		}
		server.ServeHTTP(rw, r)
	})
}

// An opening is what the page needs before anything else.
type opening struct {
	// Workspace tells this profile and settings file from any others, so that
	// the browser offers a draft only for the files that it was made for.
	Workspace string        `json:"workspace"`
	Lang      dc.Language   `json:"lang"`
	Profiles  []string      `json:"profiles"` // the given one first
	BuiltIn   bool          `json:"builtIn"`  // the given one is
	Samples   []sampleLabel `json:"samples"`
	CleanUps  []string      `json:"cleanUps"`
	MaxUpload int           `json:"maxUpload"`
}

func (w *Workbench) start(context.Context, struct{}) (opening, error) {
	others := slices.DeleteFunc(profile.Names(), func(name string) bool { return name == w.given.Name })
	var folder, file string
	if !w.given.BuiltIn {
		folder, _ = filepath.Abs(w.given.Name) // it only names the draft
	}
	if file = w.settingsPath(); file != "" {
		file, _ = filepath.Abs(file)
	}
	return opening{
		Workspace: digest([]byte(folder + "\x00" + file)), Lang: w.options.Settings.Lang(),
		Profiles: append([]string{w.given.Name}, others...), BuiltIn: w.given.BuiltIn, Samples: w.samples.labels(),
		CleanUps: mapping.StepNames(), MaxUpload: maxSampleBytes,
	}, nil
}

// digest stands for a file's content. That of a file that does not exist is "".
func digest(data []byte) string {
	if data == nil {
		return ""
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:12])
}
