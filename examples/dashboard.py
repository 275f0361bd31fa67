#!/usr/bin/env python3
"""The load average as bars, drawn with Pillow: dashboard.py /mnt/epd/2in13b_v4"""
import os
import sys
from pathlib import Path

from PIL import Image, ImageDraw

panel = Path(sys.argv[1])
status = dict(line.split(" ", 1) for line in (panel / "status").read_text().splitlines())
width, height = map(int, status["size"].split())
accent = "red" if "red" in status["inks"] else "black"

picture = Image.new("RGB", (width, height), "white")
draw = ImageDraw.Draw(picture)
row = height // 3
for i, (minutes, load) in enumerate(zip((1, 5, 15), os.getloadavg())):
    top, share = i * row, min(load / os.cpu_count(), 1)
    draw.text((4, top + 2), f"{minutes} min: {load:.2f}", fill="black")
    draw.rectangle((4, top + 16, width - 5, top + row - 4), outline="black")
    draw.rectangle((6, top + 18, 6 + share * (width - 13), top + row - 6), fill=accent)

picture.save(panel / "image.png")
(panel / "ctl").write_text("refresh\n")
