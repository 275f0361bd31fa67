#!/bin/sh
# Saves a 2in9's waveform, refreshes with an edited one, and restores it: waveform.sh /mnt/epd/2in9
# A waveform that drives one way longer than the other harms the glass. This edit
# keeps the balance: it takes a frame from two phases that pull in opposite ways.
set -eu
cd "${1:?name a panel directory}"
grep -qx 'model 2in9' status || { echo 'this edit is for the 2in9 alone' >&2; exit 1; }

saved=$(cat lut)
trap 'echo "$saved" > lut' EXIT # so would: echo default > lut

echo "$saved" | sed 's/ff ff 1f/ff ee 1f/' > lut
grep '^lut ' status
echo refresh full > ctl
