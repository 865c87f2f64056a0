package limit

import (
	"errors"
	"fmt"
	"testing"
	"testing/fstest"
)

func TestAUlimitStopsARunAStepAhead(t *testing.T) {
	const mb = 1 << 20
	tests := []struct {
		name, data, space string
		mapped            []uint64 // in MB, at each look; the last is the first to stop the run
		want              string
	}{
		{"small steps go far", "734003200", "unlimited", []uint64{50, 100, 150, 200, 250, 300, 340, 350}, "450 MB, too near the 700 MB of ulimit -d"},
		{"a large step stops early", "734003200", "unlimited", []uint64{50, 200}, "300 MB, too near the 700 MB of ulimit -d"},
		{"addresses", "unlimited", "1677721600", []uint64{50, 100, 110, 130}, "1330 MB, too near the 1600 MB of ulimit -v"},
	}
	for _, tt := range tests {
		root := filesOf(map[string]string{"proc/self/limits": fmt.Sprintf("Max data size  %s  unlimited  bytes\nMax address space  %s  unlimited  bytes\n", tt.data, tt.space)})
		grow := func(mapped uint64) {
			root["proc/self/status"] = &fstest.MapFile{Data: fmt.Appendf(nil, "VmSize:\t%d kB\nVmData:\t%d kB\n", (1200+mapped)<<10, (100+mapped)<<10)}
		}
		grow(0)
		limits := ulimits(root, 0)
		if len(limits) != 1 {
			t.Fatalf("%s: %d limits are found", tt.name, len(limits))
		}
		for i, mapped := range tt.mapped {
			grow(mapped)
			err, last := limits[0].check(mapped*mb), i == len(tt.mapped)-1
			if errors.Is(err, ErrMemory) != last || last && err.Error() != fmt.Sprintf("%v (%s)", ErrMemory, tt.want) {
				t.Errorf("%s: at %d MB got %v", tt.name, mapped, err)
			}
		}
	}
}
