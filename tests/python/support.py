"""What the tests share. They run with a panel's python.zip on PYTHONPATH, and attach model after model in its place."""

from __future__ import annotations

import importlib
import os
import random
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops

import epdfs_standin

Colour = tuple[int, int, int]
Size = tuple[int, int]

ARCHIVE = Path(epdfs_standin.ROOT).parent
PANEL = ARCHIVE.parent
EVERY_PANEL = os.environ.get("EVERY_PANEL") == "true"

BLACK, WHITE, RED, YELLOW = (0, 0, 0), (255, 255, 255), (255, 0, 0), (255, 255, 0)
BLUE, GREEN, ORANGE = (0, 0, 255), (0, 255, 0), (255, 128, 0)
INKS = {"black": BLACK, "white": WHITE, "red": RED, "yellow": YELLOW, "blue": BLUE, "green": GREEN, "orange": ORANGE}
GREYS = [(level, level, level) for level in (0x00, 0x55, 0xAA, 0xFF)]


def write(path: Path, text: str) -> None:
    with path.open("wb", buffering=0) as file:
        file.write(text.encode() + b"\n")


def attach(model: str, keys: str = "") -> None:
    write(PANEL.parent / "ctl", f"detach {PANEL.name}\nattach {model} name={PANEL.name} speed=100000 {keys}")


def unattached(module: str) -> Any:  # noqa: ANN401
    return importlib.import_module(f"waveshare_epd.{module}").EPD()


def waveshare(module: str, keys: str = "") -> Any:  # noqa: ANN401
    """Returns a module's EPD, on its own panel."""
    attach(module, keys)
    return unattached(module)


def status(file: str = "status") -> dict[str, str]:
    return dict(line.split(" ", 1) for line in (PANEL / file).read_text().splitlines())


def panel_inks() -> list[Colour]:
    return [INKS[name] for name in status()["inks"].split()]


def load(name: str) -> Image.Image:
    with Image.open(PANEL / name) as picture:
        return picture.convert("RGB")


def glass() -> Image.Image:
    """Returns what the simulator has decoded from the wire, in native orientation."""
    return load("sim/glass.png")


def rendered(picture: Image.Image, settings: str = "") -> Image.Image:
    """Returns what epdfs makes of a picture by itself."""
    before = (PANEL / "ctl").read_text()
    write(PANEL / "ctl", settings)
    picture.save(PANEL / "image.png", "PPM")
    write(PANEL / "ctl", before)
    return load("image.png")


def speckles(size: Size, colours: Sequence[Colour], seed: int = 1) -> Image.Image:
    """Returns random pixels, which show any shift, turn or swap."""
    picture = Image.frombytes("P", size, random.Random(seed).randbytes(size[0] * size[1]))
    picture.putpalette([level for index in range(256) for level in colours[index % len(colours)]])
    return picture.convert("RGB")


def photograph(size: Size) -> Image.Image:
    """Returns gradients of all hues."""
    ramp = Image.linear_gradient("L")
    return Image.merge("RGB", [ramp, ramp.rotate(90), Image.radial_gradient("L")]).resize(size)


def plane(picture: Image.Image, ink: Colour) -> Image.Image:
    """Returns a one-bit picture that is black where the ink is."""
    difference = ImageChops.difference(picture, Image.new("RGB", picture.size, ink)).convert("L")
    return difference.point([0] + [255] * 255, "1")


def in_makers_greys(picture: Image.Image) -> Image.Image:
    return picture.convert("L").point([{0x55: 0x80, 0xAA: 0xC0}.get(level, level) for level in range(256)])


def assert_same(got: Image.Image, want: Image.Image) -> None:
    assert got.size == want.size, f"the size is {got.size}, and should be {want.size}"
    box = ImageChops.difference(got.convert("RGB"), want.convert("RGB")).getbbox()
    assert box is None, f"pixels differ within {box}"
