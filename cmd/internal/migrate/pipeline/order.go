package pipeline

import (
	"context"
	"errors"
	"io"
	"sync"

	"marc2dspace/cmd/internal/migrate/input"
)

// A Source gives records that have yet to be parsed. An [*input.Source] is one.
type Source interface {
	Next() (input.Record, error)
	Skipped() []input.Skipped
	Close() error
}

// Records returns a Source over records that are already in memory.
func Records(records []input.Record) Source { return &inMemory{records} }

type inMemory struct{ rest []input.Record }

func (s *inMemory) Next() (input.Record, error) {
	if len(s.rest) == 0 {
		return input.Record{}, io.EOF
	}
	record := s.rest[0]
	s.rest = s.rest[1:]
	return record, nil
}

func (*inMemory) Skipped() []input.Skipped { return nil }
func (*inMemory) Close() error             { return nil }

// Records travel in chunks, so that locks cost little. A fixed number of
// chunks goes round, which is what keeps memory constant.
const (
	chunkBytes      = 256 << 10
	chunksPerWorker = 3
	largeRecord     = 32 << 10
)

// A Load is how many records a worker takes at a time.
type Load int

const (
	// Light is for work so quick that workers would wait for each other's locks.
	Light Load = 128
	// Heavy is for results so large that more would not fit in a core's cache.
	Heavy Load = 32
)

var errAllTaken = errors.New("every record has been taken")

type chunk[T any] struct {
	number  int
	records []input.Record
	results []T
	err     error // what ended the input, after these records
}

// A relay is the state that InOrder's workers share. Each reads a chunk, works
// on it and then takes whatever is next in order, so that none waits to be
// woken by a reader or a writer, and a chunk mostly stays in one core's cache.
type relay[T any] struct {
	stages []Stage[T]
	take   func(result *T) error
	free   chan *chunk[T]
	end    context.CancelCauseFunc // with errAllTaken after the last record

	reading sync.Mutex
	source  Source // nil once it is closed
	read    int    // chunks

	// busy is held, shared, around the caller's functions, and not around reading.
	busy sync.RWMutex

	ordering sync.Mutex
	finished map[int]*chunk[T] // by number, until their turn
	taken    int               // chunks
}

// A Stage is a part of the work on a record. A whole chunk goes through one
// stage before the next, so that each finds its tables still in the cache.
type Stage[T any] func(worker int, record input.Record, result *T)

// InOrder puts each record of the source through the stages on several goroutines,
// then calls take for one result at a time in the order of the input, and closes the
// source. Results are reused: a stage finds in one whatever an earlier record left there.
func InOrder[T any](ctx context.Context, source Source, workers int, load Load, stages []Stage[T], take func(result *T) error) error {
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	r := &relay[T]{
		stages: stages, take: take, end: end, source: source,
		free: make(chan *chunk[T], workers*chunksPerWorker), finished: map[int]*chunk[T]{},
	}
	for range cap(r.free) {
		r.free <- &chunk[T]{results: make([]T, load)}
	}
	for worker := range workers {
		go r.run(ctx, worker)
	}
	<-ctx.Done()
	// Wait for the caller's functions, but not for a worker that is blocked on a pipe.
	r.busy.Lock()
	defer r.busy.Unlock()
	if err := context.Cause(ctx); !errors.Is(err, errAllTaken) {
		return err
	}
	return nil
}

func (r *relay[T]) run(ctx context.Context, worker int) {
	for {
		var c *chunk[T]
		select {
		case c = <-r.free:
		case <-ctx.Done():
		}
		if !r.fill(ctx, c) {
			return
		}
		r.busy.RLock()
		for _, stage := range r.stages {
			for i := 0; i < len(c.records) && ctx.Err() == nil; i++ {
				stage(worker, c.records[i], &c.results[i])
			}
		}
		for c = r.nextInOrder(c, 0); c != nil && ctx.Err() == nil; c = r.nextInOrder(nil, 1) {
			if err := r.takeAll(c); err != nil {
				r.end(err)
			}
			r.free <- c
		}
		r.busy.RUnlock()
	}
}

// fill reads the next records into a chunk, and reports whether there is more to do.
func (r *relay[T]) fill(ctx context.Context, c *chunk[T]) bool {
	r.reading.Lock()
	defer r.reading.Unlock()
	if r.source == nil {
		return false
	}
	if ctx.Err() != nil {
		r.closeSource()
		return false
	}
	clear(c.records)
	c.number, c.records = r.read, c.records[:0]
	r.read++
	for size := 0; len(c.records) < len(c.results) && size < chunkBytes; {
		var record input.Record
		if record, c.err = r.source.Next(); c.err != nil {
			r.closeSource() // before the caller can return, and move or remove the input
			break
		}
		c.records, size = append(c.records, record), size+len(record.Data)
	}
	return true
}

func (r *relay[T]) closeSource() {
	r.source.Close()
	r.source = nil
}

// nextInOrder notes a chunk that has been worked on, or the number that have
// been taken, and returns the chunk whose turn it is if that is ready. Until
// the caller has noted that one as taken, no other worker gets any.
func (r *relay[T]) nextInOrder(finished *chunk[T], taken int) *chunk[T] {
	r.ordering.Lock()
	defer r.ordering.Unlock()
	if finished != nil {
		r.finished[finished.number] = finished
	}
	r.taken += taken
	next := r.finished[r.taken]
	delete(r.finished, r.taken)
	return next
}

func (r *relay[T]) takeAll(c *chunk[T]) error {
	for i, record := range c.records {
		if err := r.take(&c.results[i]); err != nil {
			return err
		}
		if len(record.Data) > largeRecord {
			c.results[i] = *new(T) // or every result would come to hold the largest record's memory
		}
	}
	if errors.Is(c.err, io.EOF) {
		return errAllTaken
	}
	return c.err
}
