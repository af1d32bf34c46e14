package fulltext

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// BenchmarkFolder lists a folder and claims every file. With -benchtime 500000x
// it shows the memory that TESIUNAM's full texts need.
func BenchmarkFolder(b *testing.B) {
	dir, original := b.TempDir(), ""
	for n := range b.N {
		path := filepath.Join(dir, fmt.Sprintf("%07d.pdf", n))
		if n%500 == 0 || os.Link(original, path) != nil { // links spare the disk
			if err := os.WriteFile(path, []byte(pdf), 0o644); err != nil {
				b.Fatal(err)
			}
			original = path
		}
	}
	before := liveHeap()
	b.ResetTimer()
	f, err := Open(dir)
	if err != nil {
		b.Fatal(err)
	}
	for n := range b.N {
		m := f.Find(Thesis{fmt.Sprintf("TES01%09d", n), fmt.Sprintf("http://example.org/%07d/Index.html", n), true})
		if f.Claim(&m); len(m.Files) != 1 {
			b.Fatal(m)
		}
	}
	b.StopTimer()
	b.ReportMetric((liveHeap()-before)/(1<<20), "MiB-held")
	runtime.KeepAlive(f)
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
