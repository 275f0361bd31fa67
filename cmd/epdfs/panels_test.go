package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestPanelsListsOrPrints(t *testing.T) {
	for args, want := range map[string]string{
		"":          `(?s)^MODEL .*\n2in13_v4 +250x122 +black,white +full,fast,partial +SSD1680 .*\nit8951_9in7 +1200x825 +16-greys `,
		"7.3":       `^MODEL .*\n7in3e +800x480 +black,white,red,yellow,blue,green .*\n7in3f .*\n7in3g .*\ngdep073e01 .*\ngdey073d46 .*\n(inky_\w+_7in3 .*\n){2}photopainter +800x480 .*, as 7in3e\n$`,
		"GDEY075T7": `\nmodel 7in5_v2\nproduct GDEY075T7 glass, as 7in5_v2\n# On this glass, only the full refresh`,
		"7.3 inch":  `^MODEL .*\n(.*7in3.*\n){8}$`,
		"7IN5":      `(?s)^epdfs-panel 1\n.*\nmodel 7in5\n.*\n\[sleep\]\n`,
	} {
		var out strings.Builder
		if err := listPanels(strings.Fields(args), &out); err != nil || !regexp.MustCompile(want).MatchString(out.String()) {
			t.Errorf("panels %s gives %v and:\n%s", args, err, &out)
		}
	}
	var out strings.Builder
	if err := listPanels([]string{"2.13", "V3"}, &out); err == nil || !strings.Contains(err.Error(), "did you mean 2in13_v3,") || out.Len() > 0 {
		t.Errorf("panels 2.13 V3 gives %v and %q", err, &out)
	}
}
