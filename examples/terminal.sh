#!/bin/sh
# A live terminal: terminal.sh /mnt/epd/7in5_v2 [COMMAND...]
# Type into it from anywhere with: tmux attach -t epd. It ends with the command, which is a shell by default.
set -eu
panel=${1:?name a panel directory}
shift

# At font 13 a character is 7 pixels wide and 13 tall. The margins are a 60th of the shorter side, and at least 2.
size=$(sed -n 's/^size //p' "$panel/status")
width=${size% *} height=${size#* }
margin=$(((width < height ? width : height) / 60))
margins=$((2 * (margin < 2 ? 2 : margin)))
printf 'align left\nfont 13\nfullevery 100\n' > "$panel/ctl"
tmux new-session -d -s epd -x $(((width - margins) / 7)) -y $(((height - margins) / 13)) "$@" \; \
	set-option status off \; set-option window-size manual
trap 'tmux kill-session -t =epd 2> /dev/null || true' EXIT
trap exit INT TERM

shown=
while screen=$(tmux capture-pane -ep -t =epd: 2> /dev/null); do
	if [ "$screen" != "$shown" ]; then
		printf '%s\n' "$screen" > "$panel/text"
		echo refresh partial > "$panel/ctl"
		shown=$screen
	fi
	sleep 0.2
done
