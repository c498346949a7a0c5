package main

import (
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// paceCollector lets the heap grow by a fixed amount between collections, where the default would double it.
// Small runs then seldom collect, and large ones stay near what they hold. It never returns.
const (
	// heapGrowthBytes is how far the heap may grow between collections. It trades peak memory against time.
	heapGrowthBytes = 70 << 20
	// leastGrowthPercent lets a very large heap grow by a share, so that collecting it stays a small part of the time.
	leastGrowthPercent = 25
	// leastHeapBytes is the size that the runtime assumes for any smaller heap.
	leastHeapBytes = 4 << 20
	// pacingInterval is how often the heap is looked at.
	pacingInterval = 10 * time.Millisecond
)

// paceCollector lets the heap grow by a fixed amount between collections, where the default would double it.
// Small runs then seldom collect, and large ones stay near what they hold. It never returns.
func paceCollector() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	ticks := time.Tick(pacingInterval)
	percent := 0
	for {
		metrics.Read(live)
		if wanted := growthPercent(live[0].Value.Uint64()); wanted != percent {
			percent = wanted
			debug.SetGCPercent(percent)
		}
		<-ticks
	}
}

// growthPercent returns the value of GOGC for a live heap of the given size.
func growthPercent(liveBytes uint64) int {
	return max(leastGrowthPercent, int(100*heapGrowthBytes/max(liveBytes, leastHeapBytes)))
}
