package tests

import (
	"fmt"
	"image"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// sambaGlobals keep a server to one loopback port and one folder.
const sambaGlobals = `[global]
interfaces = 127.0.0.1
bind interfaces only = yes
smb ports = %[1]s
load printers = no
log file = %[2]s/log
lock directory = %[2]s
state directory = %[2]s
cache directory = %[2]s
pid directory = %[2]s
private dir = %[2]s
ncalrpc dir = %[2]s/rpc
`

// serveSamba serves the share in docs/remote.md to nobody, and returns what runs smbclient's commands.
func serveSamba(t *testing.T, home, group string) func(commands string) (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	share := regexp.MustCompile("(?s)```ini\n(.*?)```").FindStringSubmatch(read(t, "../docs/remote.md"))[1]
	share = strings.NewReplacer("/mnt/epd", filepath.Join(home, "epd"), "@epd", "@"+group).Replace(share)
	config := filepath.Join(home, "smb.conf")
	must(t, os.WriteFile(config, []byte(fmt.Sprintf(sambaGlobals, port, t.TempDir())+share), 0o644))

	addUser := exec.Command("smbpasswd", "-c", config, "-s", "-a", "nobody")
	addUser.Stdin = strings.NewReader("test\ntest\n")
	if output, err := addUser.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	must(t, listener.Close())
	smbd, err := launch(exec.Command("smbd", "--foreground", "--no-process-group", "-s", config))
	must(t, err)
	t.Cleanup(func() { _ = smbd.stop(syscall.SIGTERM) }) // it reports the signal
	smbclient := func(commands string) (string, error) {
		client := exec.Command("smbclient", "-s", config, "-U", "nobody%test", "-p", port, "//127.0.0.1/epd", "-D", "1in54", "-c", commands)
		client.Dir = home
		output, err := client.CombinedOutput()
		return string(output), err
	}
	// An open port proves nothing: another test's child holds the closed listener until its exec.
	serves := func() bool { _, err := smbclient("pwd"); return err == nil }
	if !eventually(func() bool { return !smbd.running() || serves() }) || !smbd.running() {
		t.Fatalf("smbd does not serve: %v", smbd.stop(syscall.SIGTERM))
	}
	return smbclient
}

func TestSamba(t *testing.T) {
	t.Parallel()
	home := sharedTempDir(t)
	for _, program := range []string{"smbd", "smbclient"} {
		found, err := has("has:" + program)
		if must(t, err); !found {
			t.Skip("there is no", program)
		}
	}
	nobody, err := user.Lookup("nobody")
	must(t, err)
	group, err := user.LookupGroupId(nobody.Gid)
	must(t, err)
	mountOn(t, filepath.Join(home, "epd"), "-group", group.Name, "1in54,speed=1000,autorefresh=on")
	panel, picture := filepath.Join(home, "epd/1in54"), pattern(image.Pt(200, 200), 1, false)
	must(t, os.WriteFile(filepath.Join(home, "IMG_0001.JPG"), encode(picture), 0o644))
	must(t, os.WriteFile(filepath.Join(home, "zone"), []byte("ZoneId=3"), 0o644))
	smbclient := serveSamba(t, home, group.Name)

	for _, c := range []struct{ commands, output, reason string }{
		{"put IMG_0001.JPG", "ACCESS_DENIED", "is not one of the panel's files"},
		{"put IMG_0001.JPG tmp.jpg", "putting", "only a scratch file"},
		{"put IMG_0001.JPG up.part; rename up.part IMG_0001.JPG", "ACCESS_DENIED", "is not one of the panel's files"},
		{"mkdir win/w; put IMG_0001.JPG win/w/IMG_0001.JPG", "ACCESS_DENIED", "is not one of the panel's files"},
		{"put zone image.png", "INVALID_PARAMETER", "this is text"},
		{"put IMG_0001.JPG ../1in54/image.png; put zone image.png:Zone.Identifier; get image.png:Zone.Identifier -; get screen.png", "ZoneId=3", `^$`},
	} {
		output, err := smbclient(c.commands)
		if reason := read(t, panel, "error"); !strings.Contains(output, c.output) || !regexp.MustCompile(c.reason).MatchString(reason) {
			t.Errorf("%s: %v\n%s\nerror has %q", c.commands, err, output, reason)
		}
	}
	shown, err := loadPNG(filepath.Join(home, "screen.png"))
	if must(t, err); !samePixels(shown, picture) {
		t.Error("the picture was not shown")
	}
}
