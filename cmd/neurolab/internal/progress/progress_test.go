package progress

import (
	"strings"
	"testing"
	"time"
)

func TestTheTimeLeftFollowsThisRunsPace(t *testing.T) {
	var log strings.Builder
	m, clock := New(&log, "work"), time.Unix(1, 0)
	m.now = func() time.Time { return clock }
	for done := 500; done <= 1000; done++ { // half was done before, and each piece takes 0.5 s
		m.Report(done, 1000)
		clock = clock.Add(time.Second / 2)
	}
	lines := strings.Split(strings.TrimSpace(log.String()), "\n")
	if len(lines) != 8 || lines[0] != "work: 50%, about 4 min left" || lines[7] != "work: 75%, about 2 min left" {
		t.Errorf("%q", lines)
	}
}
