#!/bin/sh
set -e
[ "$1" = configure ] || exit 0
getent group epd > /dev/null || groupadd --system epd
if [ -d /run/systemd/system ]; then
	systemctl daemon-reload
	if [ -z "$2" ]; then
		systemctl enable --now epdfs.service || true
	else
		systemctl try-restart epdfs.service || true
	fi
fi
