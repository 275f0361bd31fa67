package worker

import (
	"slices"
	"time"
)

// savers puts the stage first, so that after a power cut it is never the older of the two.
func (w *Worker) savers() []Saver {
	if w.parts.Resume == nil {
		return []Saver{w.parts.Glass}
	}
	return []Saver{w.parts.Resume, w.parts.Glass}
}

// saveWhatIsDue also saves the stage whenever it saves the shown frame.
func (w *Worker) saveWhatIsDue() {
	savers := w.savers()
	for i, saver := range slices.Backward(savers) {
		if at, wanted := saver.SaveAt(); wanted && !at.After(time.Now()) {
			w.save(savers[:i+1])
			return
		}
	}
}

// save never fails a refresh: the picture matters more than the memory of it.
func (w *Worker) save(savers []Saver) {
	for _, saver := range savers {
		if _, wanted := saver.SaveAt(); !wanted {
			continue
		}
		// A slow card must not keep the high voltage on.
		if c := w.parts.Controller; c.Condition().Charged {
			if err := c.Discharge(); err != nil {
				w.publishState(err, true)
			}
		}
		err := saver.Save()
		if w.logSave(err); err == nil {
			w.saveFailing = false
		}
		w.parts.Changed()
	}
}

// logSave does not repeat itself for each refresh while a card stays full or read-only.
func (w *Worker) logSave(err error) {
	if err != nil && !w.saveFailing {
		w.saveFailing = true
		w.parts.Log.Warn("cannot save the state", "error", err)
	}
}
