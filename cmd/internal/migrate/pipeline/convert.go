package pipeline

import (
	"context"

	"marc2dspace/cmd/internal/migrate/output"
	"marc2dspace/mapping/dc"
	"marc2dspace/mapping/profile"
)

var fileUnused = dc.MustKind("file-unused")

// A Report describes a run to a person, in its output folder.
type Report interface {
	// Survey is shown each record in the order of the input.
	Survey(*output.Entry)
	Write(profile.Usage) error
}

// Convert runs the job into an output folder, and leaves it to the caller to
// publish. The job's Take, if any, sees each record after it was written.
func Convert(ctx context.Context, source Source, job Job, folder *output.Folder, page Report) (Totals, error) {
	watch := job.Take
	job.Prepare = func(r *Result) { folder.Encode(&r.Entry) }
	job.Take = func(r *Result) error {
		if err := folder.Add(&r.Entry); err != nil || watch == nil {
			return err
		}
		return watch(r)
	}
	return Fill(ctx, source, job, folder, page, nil)
}

// Fill is how every output folder gets its content. It runs a job that adds its
// records to the folder, and then finish, if that is not nil. Last it writes
// the findings that belong to no record, and the report.
func Fill(ctx context.Context, source Source, job Job, folder *output.Folder, page Report, finish func() error) (Totals, error) {
	add := job.Take
	job.Take = func(r *Result) error {
		page.Survey(&r.Entry)
		return add(r)
	}
	totals, err := Run(ctx, source, job)
	if err == nil && finish != nil {
		err = finish()
	}
	if err != nil {
		return totals, err
	}
	if err := folder.AddFindings("", totals.Findings...); err != nil {
		return totals, err
	}
	if job.Files != nil && !job.Partial {
		for name := range job.Files.Unused() {
			if err := folder.AddFindings("", fileUnused.At("", name)); err != nil {
				return totals, err
			}
		}
	}
	return totals, page.Write(totals.Usage)
}
