#!/bin/sh
# Simulated panels in a temporary folder: "make demo" and "make play".
set -eu
cd "$(dirname "$0")"
epd=$(mktemp -d)
trap 'kill "${daemon:-}" 2> /dev/null || :; wait; rmdir "$epd"' EXIT
trap exit INT TERM HUP

mount_panels() {
	echo "\$ epdfs mount -sim $epd $* &"
	epdfs mount -sim "$epd" "$@" &
	daemon=$!
	until [ -e "$epd/ctl" ]; do
		kill -0 "$daemon" 2> /dev/null || exit 1 # it has said what to do
		sleep 0.1
	done
}

show() {
	echo "\$ $1"
	eval "$1"
}

demo() {
	mount_panels 2in13
	show "cp logo.png $epd/2in13/image.png"
	show "echo refresh > $epd/2in13/ctl"
	echo "\$ cat $epd/2in13/screen.txt"
	sed 's/^ \{24\}//; s/ *$//' "$epd/2in13/screen.txt" # without its margins it fits 80 columns
}

play() {
	mount_panels 2in13_v4,name=mono,autorefresh=on 2in13b_v4,name=red,speed=8 -http "${HTTP:-:8080}"
	cp logo.png "$epd/red/image.png"
	echo refresh nowait > "$epd/red/ctl"
	cat <<-END

		Open the viewer, and try these in another terminal. Ctrl-C ends it all.

		  cd $epd
		  date > mono/text
		  printf 'test\\nrefresh\\n' > red/ctl
		  cat red/status
	END
	echo 'Hello, paper' > "$epd/mono/text"
	wait "$daemon"
}

"${1:-demo}"
