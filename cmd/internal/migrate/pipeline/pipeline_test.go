package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"marc2dspace/cmd/internal/migrate/input"
	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/cmd/internal/migrate/pipeline"
	"marc2dspace/cmd/internal/migrate/settings"
	"marc2dspace/mapping/profile"
)

// catalogue has every outcome, in more records than go round at once.
func catalogue(t *testing.T) *input.Source {
	t.Helper()
	var mrk strings.Builder
	for n := 1; n <= 1500; n++ {
		status, key, title, school := "n", n, fmt.Sprint("Título ", n), "Facultad de Ciencias"
		switch n % 100 {
		case 10:
			status = "d"
		case 20:
			key = n - 1
		case 30:
			title = "/"
		case 40:
			school = "Facultad de Derecho"
		}
		fmt.Fprintf(&mrk, "=LDR  00000%sam a2200000 i 4500\n=001  %d\n=245  10$a%s\n=502  \\\\$bMaestría en Física$g%s\n=592  \\\\$a%d\n\n", status, key, title, school, n)
	}
	source, err := input.FromBytes("catalogue.mrk", []byte(mrk.String()), "")
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func sciences(t *testing.T) *profile.Profile {
	t.Helper()
	s := settings.Defaults()
	s.Where = "502 $g contains ciencias"
	p, err := s.LoadProfile()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEveryRecordHasOneOutcomeInOrderAtAnyNumberOfThreads(t *testing.T) {
	p := sciences(t)
	var first string
	for _, workers := range []int{1, 2, 7} {
		var lines []byte
		outcomes, taken := map[output.Outcome]int{}, 0
		totals, err := pipeline.Run(t.Context(), catalogue(t), pipeline.Job{Profile: p, Workers: workers, Take: func(r *pipeline.Result) error {
			if taken++; r.Place.Number != taken {
				return fmt.Errorf("record %d came in place %d", r.Place.Number, taken)
			}
			if (r.Outcome == output.Rejected) != strings.Contains(string(r.Raw), "=001") {
				return fmt.Errorf("record %d keeps the bytes %q", taken, r.Raw)
			}
			outcomes[r.Outcome]++
			lines = output.AppendJSON(lines, r.Item, output.JSONOptions{})
			return nil
		}})
		if err != nil {
			t.Fatal(err)
		}
		got := []int{outcomes[output.Added], outcomes[output.Deleted], outcomes[output.Filtered], outcomes[output.Rejected]}
		if !slices.Equal(got, []int{1440, 15, 15, 30}) {
			t.Errorf("%d workers: added, deleted, filtered and rejected are %v", workers, got)
		}
		if totals.Unused[0].Place != "592 $a" || totals.Unused[0].Count != 1470 {
			t.Errorf("%d workers: unused %v", workers, totals.Unused)
		}
		if all := fmt.Sprint(string(lines), totals.Usage); first == "" {
			first = all
		} else if all != first {
			t.Errorf("%d workers give another result than one", workers)
		}
	}
}

func TestARunEndsWhenTakeSaysSo(t *testing.T) {
	full := errors.New("the disk is full")
	for returned, want := range map[error]error{pipeline.ErrEnough: nil, full: full} {
		taken := 0
		_, err := pipeline.Run(t.Context(), catalogue(t), pipeline.Job{Profile: sciences(t), Take: func(*pipeline.Result) error {
			taken++
			return returned
		}})
		if !errors.Is(err, want) || taken != 1 {
			t.Errorf("got %v after %d records, want %v after one", err, taken, want)
		}
	}
}

func TestAnInterruptEndsARunThatWaitsOnAPipe(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	source, err := input.Open([]string{"-"}, silent, "")
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		_, _ = writer.Write([]byte("=LDR")) // returns once the run is reading
		interrupt()
	}()
	if _, err := pipeline.Run(ctx, source, pipeline.Job{Profile: sciences(t)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
