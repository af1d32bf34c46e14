package main

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"runtime"
	"time"

	"github.com/urfave/cli/v2"

	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/cmd/internal/review/workbench"
	"marc2dspace/mapping/dc"
)

// usualAddress is always the same, because a browser keeps unsaved edits by address.
const usualAddress = "127.0.0.1:8321"

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:      "serve",
		Usage:     "open the cataloguer's workbench, to see and change the mapping in a browser",
		UsageText: "marc2dspace serve [INPUT...] [--listen ADDR] [flags]",
		Description: `Prints the workbench's address, and serves it to this computer until interrupted.
It opens on the first 50,000 records of INPUT, or on an example. Edits are saved only
to the profile's folder and the settings file; a built-in profile's are downloaded.

Examples:
   marc2dspace serve --open
   marc2dspace serve export.mrc --profile mine`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "listen", Usage: "listen on the loopback address `ADDR`", DefaultText: usualAddress + ", or a free port"},
			&cli.BoolFlag{Name: "open", Usage: "open the workbench in the default browser", DisableDefaultText: true},
		}, mappingFlags()...),
		Action: serve,
	}
}

func serve(c *cli.Context) error {
	s, err := readSettings(c)
	if err != nil {
		return err
	}
	listener, err := listen(c)
	if err != nil {
		return err
	}
	defer listener.Close()
	options := workbench.Options{Settings: s, Flags: func(s *settings.Settings) error { return applyFlags(c, s) }}
	if c.Args().Present() {
		if options.Records, err = openInputs(c, s); err != nil {
			return err
		}
	}
	bench, err := workbench.New(c.Context, options)
	if err != nil {
		return err
	}
	address := "http://" + listener.Addr().String() + "/"
	fmt.Fprintln(c.App.Writer, address)
	fmt.Fprintln(c.App.ErrWriter, dc.Text{
		EN: "The workbench is at that address. Keep this window open; Ctrl+C stops it.",
		ES: "La mesa de trabajo está en esa dirección. Deje abierta esta ventana; Ctrl+C la detiene.",
	}.In(s.TerminalLang()))
	if c.Bool("open") {
		go func() {
			if err := browser(address).Run(); err != nil {
				fmt.Fprintln(c.App.ErrWriter, "marc2dspace: open the address yourself:", err)
			}
		}()
	}
	return serveUntilDone(c.Context, listener, bench)
}

func listen(c *cli.Context) (net.Listener, error) {
	if !c.IsSet("listen") {
		if listener, err := net.Listen("tcp", usualAddress); err == nil {
			return listener, nil
		}
		return net.Listen("tcp", "127.0.0.1:0")
	}
	host, port, err := net.SplitHostPort(c.String("listen"))
	if host == "" {
		host = "127.0.0.1"
	}
	if err != nil || !workbench.IsLoopback(host) {
		return nil, usage(c, "--listen takes a loopback address and a port, such as "+usualAddress+": the workbench has no passwords, so it serves only this computer")
	}
	return net.Listen("tcp", net.JoinHostPort(host, port))
}

// serveUntilDone lets a save finish, and a download remove its files, before it returns.
func serveUntilDone(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close()
	}
	return nil
}

func browser(address string) *exec.Cmd {
	switch runtime.GOOS {
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", address)
	case "darwin":
		return exec.Command("open", address)
	}
	return exec.Command("xdg-open", address)
}
