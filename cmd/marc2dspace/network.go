package main

import (
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/urfave/cli/v2"

	"marc2dspace/marc/oai/fetch"
)

// defaultRetries outlast a server that is away for a minute.
const defaultRetries = 5

// networkFlags are the flags of every command that makes requests.
func networkFlags(delay time.Duration) []cli.Flag {
	return []cli.Flag{
		&cli.DurationFlag{Name: "delay", Value: delay, Usage: "pause for `TIME` between requests, such as 500ms or 2s"},
		&cli.DurationFlag{Name: "timeout", Value: fetch.DefaultTimeout, Usage: "give up a request after `TIME` of silence"},
		&cli.IntFlag{Name: "retries", Value: defaultRetries, Usage: "repeat a failed request up to `N` times"},
		&cli.StringFlag{Name: "contact", Usage: "tell the server's staff to write to `EMAIL`"},
	}
}

// networkOptions reads networkFlags. Each retry is announced on standard error.
func networkOptions(c *cli.Context) (fetch.Options, error) {
	agent, _, _ := strings.Cut("marc2dspace/"+version(), " ")
	contact := c.String("contact")
	if contact != "" {
		agent += " (" + contact + ")"
	}
	options := fetch.Options{
		UserAgent: agent, Delay: c.Duration("delay"), Timeout: c.Duration("timeout"), Retries: c.Int("retries"),
		OnRetry: func(cause error, wait time.Duration) {
			printWarning(c, fmt.Sprintf("%v; trying again in %s", cause, wait.Round(time.Second)))
		},
	}
	switch {
	case options.Delay < 0 || options.Retries < 0:
		return options, usage(c, "--delay and --retries cannot be negative")
	case options.Timeout <= 0:
		return options, usage(c, "--timeout must be more than 0")
	case strings.ContainsFunc(contact, unicode.IsControl):
		return options, usage(c, "--contact must be one line")
	}
	return options, nil
}
