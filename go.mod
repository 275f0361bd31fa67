module epdfs

go 1.26.0

require (
	github.com/agnivade/levenshtein v1.2.2
	github.com/coreos/go-systemd/v22 v22.7.0
	github.com/go-fonts/dejavu v0.3.2
	github.com/go-text/typesetting v0.3.5
	github.com/hanwen/go-fuse/v2 v2.11.0 // 2.12.0 and 2.12.1 do not compile for 32-bit ARM
	github.com/jsummers/gobmp v0.0.0-20230614200233-a9de23ed2e25
	github.com/moby/sys/mountinfo v0.7.3
	github.com/rogpeppe/go-internal v1.16.0
	golang.org/x/image v0.48.0
	golang.org/x/sys v0.50.0
	golang.org/x/text v0.44.0
	periph.io/x/conn/v3 v3.7.3
	periph.io/x/host/v3 v3.8.5
)

require golang.org/x/tools v0.52.0 // indirect
