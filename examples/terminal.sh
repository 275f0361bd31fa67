#!/bin/sh
# A live terminal: terminal.sh /mnt/epd/7in5_v2 [COMMAND...]
# Type into it from anywhere with: tmux attach -t epd. It ends with the command, which is a shell by default.
set -eu
panel=${1:?name a panel directory}
shift

# At font 13 a character is 7 pixels wide and 13 tall.
size=$(sed -n 's/^size //p' "$panel/status")
printf 'align left\nfont 13\nfullevery 100\n' > "$panel/ctl"
tmux new-session -d -s epd -x $((${size% *} / 7)) -y $((${size#* } / 13)) "$@" \; \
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
