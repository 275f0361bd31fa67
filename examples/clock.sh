#!/bin/sh
# A clock that does not flicker: clock.sh /mnt/epd/2in13_v4
# Few pixels change each minute, so the refresh is partial. Once an hour it is full, against ghosts.
set -eu
cd "${1:?name a panel directory}"
echo fullevery 59 > ctl
while true; do
	date +%H:%M > text
	echo refresh partial > ctl
	sleep $((60 - $(date +%s) % 60))
done
