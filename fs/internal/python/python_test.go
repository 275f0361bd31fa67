package python

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"testing"
)

func TestZipHoldsTheSourceAndItsPanel(t *testing.T) {
	const dir = "/mnt/it's a \"panel\"/\xff2in13"
	content := Zip(dir)
	if !bytes.Equal(content, Zip(dir)) {
		t.Error("two archives of one panel differ")
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	hook, err := source.ReadFile("src/sitecustomize.py")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{bindingName: dir, "sitecustomize.py": string(hook)} {
		if got, err := fs.ReadFile(archive, name); err != nil || string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
}

func BenchmarkZip(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		Zip("/mnt/epd/2in13_v4")
	}
}
