"""time_partial.py MODULE COUNT prints the median time of a clock's tick, and its mean CPU time here, in nanoseconds."""

import importlib
import statistics
import sys
import time

from PIL import ImageDraw

import support

module, count = sys.argv[1], int(sys.argv[2])
epd = importlib.import_module(f"waveshare_epd.{module}").EPD()
picture = support.speckles((max(epd.width, epd.height), min(epd.width, epd.height)), support.GREYS).convert("1")
epd.display(epd.getbuffer(picture))

times, start = [], time.process_time_ns()
for tick in range(count):
    ImageDraw.Draw(picture).rectangle((40, 40, 99, 63), fill=255 * (tick % 2))
    before = time.perf_counter_ns()
    if hasattr(epd, "displayPartial"):
        epd.displayPartial(epd.getbuffer(picture))
    else:
        epd.display_Partial(epd.getbuffer(picture), 0, 0, epd.width, epd.height)
    times.append(time.perf_counter_ns() - before)
print(statistics.median(times), (time.process_time_ns() - start) / count)
assert support.status()["partials"] == str(count)
