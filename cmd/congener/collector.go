package main

import (
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// paceCollector lets the heap grow by a fixed amount between collections, where the default would double it.
// Small runs then seldom collect, and large ones stay near what they hold. It never returns.
func paceCollector() {
	const (
		growthBytes = 70 << 20
		// A very large heap grows by a share, so that collecting it stays a small part of the time.
		leastPercent = 25
		// The runtime takes any heap for at least this large.
		leastHeapBytes = 4 << 20
	)
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, 0
	for ticks := time.Tick(10 * time.Millisecond); ; <-ticks {
		metrics.Read(live)
		if wanted := max(leastPercent, int(100*growthBytes/max(live[0].Value.Uint64(), leastHeapBytes))); wanted != percent {
			percent = wanted
			debug.SetGCPercent(percent)
		}
	}
}
