#!/bin/sh
# This machine at a glance: status.sh /mnt/epd/2in13_v4
set -eu
cd "${1:?name a panel directory}"
echo align left > ctl
cat > text <<END
$(uname -n)
$(date '+%a %d %b %H:%M')
load $(cut -d ' ' -f 1-3 /proc/loadavg)
free $(awk '/^MemAvailable/ { print int($2 / 1024) }' /proc/meminfo) MiB
disk $(df -P / | awk 'END { print $5 }') full
END
echo refresh > ctl
