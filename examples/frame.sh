#!/bin/sh
# A photo frame: frame.sh /mnt/epd/7in5_v2 ~/Pictures/*.jpg
set -eu
panel=${1:?name a panel directory, then some pictures}
shift
: "${1:?name some pictures}"
echo fit auto > "$panel/ctl"
while true; do
	for picture; do
		if cp "$picture" "$panel/image.png"; then
			echo refresh full > "$panel/ctl"
			sleep "${SECONDS_EACH:-600}"
		else
			cat "$panel/error" >&2
			sleep 1
		fi
	done
done
