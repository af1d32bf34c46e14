package workbench

import (
	"slices"
	"sync"
)

// recentSize covers the saved profile, the draft, and a step or two of undoing.
const recentSize = 4

// recent keeps the values that were last used. It is safe for concurrent use.
type recent[V any] struct {
	mu     sync.Mutex
	keys   []string // the latest last
	values map[string]V
}

func (r *recent[V]) get(key string) (V, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	value, ok := r.values[key]
	if ok {
		r.touch(key)
	}
	return value, ok
}

func (r *recent[V]) put(key string, value V) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.values == nil {
		r.values = map[string]V{}
	}
	r.values[key] = value
	if r.touch(key); len(r.keys) > recentSize {
		delete(r.values, r.keys[0])
		r.keys = r.keys[1:]
	}
}

func (r *recent[V]) touch(key string) {
	r.keys = append(slices.DeleteFunc(r.keys, func(k string) bool { return k == key }), key)
}
