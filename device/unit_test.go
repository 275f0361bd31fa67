package device

import (
	"os"
	"regexp"
	"testing"
	"time"

	"epdfs/device/internal/worker"
	"epdfs/panels"
)

func unit(t *testing.T) string {
	text, err := os.ReadFile("../cmd/epdfs/packaging/epdfs.service")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// At its timeout systemd kills the daemon, which may leave the high voltage on.
func TestTheServiceMayFinishTheLongestClean(t *testing.T) {
	minutes := regexp.MustCompile(`(?m)^TimeoutStopSec=(\d+m)in$`).FindStringSubmatch(unit(t))
	if minutes == nil {
		t.Fatal("the unit has no TimeoutStopSec in minutes")
	}
	allowed, _ := time.ParseDuration(minutes[1])
	const tries, shortWaits = 2, 10 // resets, and the switching of the high voltage
	for _, model := range panels.All() {
		for mode, program := range model.Programs {
			refreshes := time.Duration(len(worker.CleaningInks(model)) + 1)
			if worst := refreshes * tries * (worker.Deadline(program.Takes) + shortWaits*worker.Deadline(0)); worst > allowed {
				t.Errorf("cleaning %s in the mode %s may take %v, and the unit allows %v", model.Name, mode, worst, allowed)
			}
		}
	}
}

func TestTheServiceSeesDevicesAndFontsAndShowsItsMount(t *testing.T) {
	hiding := regexp.MustCompile(`(?m)^(Device|Protect|Private|DynamicUser|RootDirectory|TemporaryFileSystem|\w+Paths).*`)
	if found := hiding.FindAllString(unit(t), -1); found != nil {
		t.Errorf("%q would hide /dev/i2c-1, the installed fonts or the mount", found)
	}
}
