package worker

import (
	"context"
	"errors"
	"testing"
	"time"

	"epdfs/codec/fault"
	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/panels"
)

var (
	white = frames.Solid(frames.Geometry{Width: 1, Height: 1}, inks.White)
	black = frames.Solid(white.Geometry(), inks.Black)
)

func add(t *testing.T, q *queue, j *job) *job {
	t.Helper()
	j, err := q.add(j)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func TestOnlyNeighbouringRefreshesThatWaitMerge(t *testing.T) {
	var q queue
	running := add(t, &q, &job{request: &request{white, Auto}})
	q.begin(running, queueInputs{})
	first := add(t, &q, &job{request: &request{white, panels.Fast}})
	joined := add(t, &q, &job{request: &request{black, panels.Partial}})
	add(t, &q, &job{})
	apart := add(t, &q, &job{request: &request{white, Auto}})
	if first == running || joined != first || apart == first || *first.request != (request{black, panels.Fast}) {
		t.Errorf("the first that waits is %+v", first.request)
	}
}

func TestTheIntervalHoldsBackOnlyChanges(t *testing.T) {
	var q queue
	ended, now := time.Now(), queueInputs{interval: time.Hour, showing: white}
	q.noteRefresh(ended)
	refresh := add(t, &q, &job{request: &request{white, Auto}})
	if j, at := q.next(now); j != refresh || at.After(time.Now()) {
		t.Errorf("a refresh that changes nothing is due at %v", at)
	}
	add(t, &q, &job{request: &request{black, Auto}})
	if _, ok := q.begin(refresh, now); ok {
		t.Error("it began after a change had joined it")
	}
	if _, at := q.next(now); !at.Equal(ended.Add(time.Hour)) {
		t.Errorf("a change is due at %v", at)
	}
	other := add(t, &q, &job{})
	if j, _ := q.next(now); j != other {
		t.Error("other work waits behind it")
	}
	if waiting, due := q.pending(now); !waiting || due {
		t.Errorf("waiting %v, due %v", waiting, due)
	}
}

func TestAnErrorThatNobodyStayedForGoesToWaitOnce(t *testing.T) {
	var q queue
	j := add(t, &q, &job{refreshes: true})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := q.await(ended, j); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	q.begin(j, queueInputs{})
	q.finish(fault.Hardware)
	if first, second := q.wait(t.Context()), q.wait(t.Context()); !errors.Is(first, fault.Hardware) || second != nil {
		t.Errorf("got %v, then %v", first, second)
	}
}

func TestClosingKeepsTheLatestRequest(t *testing.T) {
	var q queue
	earlier := add(t, &q, &job{request: &request{white, Auto}})
	add(t, &q, &job{})
	want := add(t, &q, &job{request: &request{black, Auto}})
	q.close(fault.Gone)
	_, closed := q.add(&job{})
	if latest, dropped := q.drain(queueInputs{}, fault.Gone); latest != want || dropped || closed == nil || q.await(t.Context(), earlier) == nil {
		t.Errorf("the latest is %+v", latest)
	}
}

func TestTheQueueIsBounded(t *testing.T) {
	var q queue
	for range maxJobs {
		add(t, &q, &job{})
	}
	if _, err := q.add(&job{}); !errors.Is(err, fault.Taken) {
		t.Errorf("one more gives %v", err)
	}
}
