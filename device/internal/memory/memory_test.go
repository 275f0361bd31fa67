package memory

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestSpare(t *testing.T) {
	const zero = "MemTotal: 437000 kB\nMemFree: 9000 kB\nMemAvailable:   204800 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"what is available, less the reserve": {map[string]string{"proc/meminfo": zero}, 168 << 20},
		"never less than nothing":             {map[string]string{"proc/meminfo": "MemAvailable: 1000 kB\n"}, 0},
		"no bound without /proc":              {nil, math.MaxInt64 - reserve},
		"a limit on a group above, whose cache is room": {map[string]string{
			"proc/meminfo": zero, "proc/self/cgroup": "1:cpu:/\n0::/system.slice/epdfs.service\n",
			"sys/fs/cgroup/system.slice/epdfs.service/memory.max": "max\n",
			"sys/fs/cgroup/system.slice/memory.max":               "104857600\n",
			"sys/fs/cgroup/system.slice/memory.current":           "52428800\n",
			"sys/fs/cgroup/system.slice/memory.stat":              "anon 7\ninactive_file 10485760\nactive_file 1048576\n",
		}, 29 << 20},
		"a container's root": {map[string]string{"proc/meminfo": zero, "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "67108864\n"}, 32 << 20},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := spare(root); got != c.want {
			t.Errorf("%s: %d bytes; want %d", name, got, c.want)
		}
	}
}
