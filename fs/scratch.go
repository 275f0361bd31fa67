package fs

import (
	"fmt"
	"regexp"
	"strings"

	"epdfs/codec/fault"
	"epdfs/fs/internal/fileserver"
)

// scratchRules let programs write a file and then rename it, and see that a
// picture which a person drops into the directory does not seem to have worked.
var scratchRules = fileserver.ScratchRules{Check: checkScratchName, Warning: warnOfScratchFile}

var (
	scratchName  = regexp.MustCompile(`^\.|\.(tmp|new|part)$|^image\.png\.\w{6,}$`)
	documentName = regexp.MustCompile(`\.[[:alnum:]]{1,5}$`) // IMG_0001.JPG
	javaTempName = regexp.MustCompile(`\d{15}\.\w+$`)        // File.createTempFile sets no mode
)

func checkScratchName(name string, how fileserver.Naming) error {
	switch {
	case scratchName.MatchString(name), strings.HasPrefix(name, "tmp"), how == fileserver.ByMkstemp:
	case how == fileserver.Exclusively && (!documentName.MatchString(name) || javaTempName.MatchString(name)):
	default:
		return fault.Forbidden.Errorf("%.64q is not one of the panel's files: copy pictures to image.png, and text to text", name)
	}
	return nil
}

func warnOfScratchFile(name string) error {
	if scratchName.MatchString(name) || strings.HasPrefix(name, "tmp") && !documentName.MatchString(name) {
		return nil
	}
	return fmt.Errorf("%.64q is only a scratch file, and nothing was staged: rename it to image.png or text, or remove it", name)
}
