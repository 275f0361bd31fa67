"""Runs Pimoroni's own code beside the stand-in: compare_inky.py CHECKOUT

Both sides run the same steps. The maker's code must then send what it sends for the picture on epdfs's screen.
"""

from __future__ import annotations

import importlib.util
import inspect
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest import mock

import numpy
from PIL import Image

import support
from epdfs_standin import hook
from epdfs_standin.pimoroni.table import VARIANTS, Variant
from support import photograph, speckles

Board = Any

_TRANSPOSED = "the library's array has its sides swapped, which scatters the pixels"
_HIDDEN_ROWS = "the library counts rows that the glass lacks, which shifts the pixels"
_RENUMBERED = "the library shows its own GREEN as blue, and its BLUE as no ink"
# Where the stand-in does what the program asks, and the library does not.
EXCUSED = {
    "what.InkyWHAT": dict.fromkeys(["h_flip", "v_flip", "a changed photograph"], _TRANSPOSED),
    "inky_ssd1683.Inky": {"set_pixel": _TRANSPOSED},
    "phat.InkyPHAT_SSD1608": dict.fromkeys(["h_flip", "a changed photograph", "set_pixel"], _HIDDEN_ROWS),
    "inky_jd79661.Inky": {"h_flip": _HIDDEN_ROWS},
    **{f"inky_{chip}.Inky": {"set_pixel": _RENUMBERED} for chip in ("e640", "e673", "el133uf1")},
}


def load_makers(checkout: str) -> ModuleType:
    sys.modules.update({name: mock.MagicMock() for name in ("gpiod", "gpiod.line", "gpiodevice", "smbus2", "spidev")})
    spec = importlib.util.spec_from_file_location("maker", Path(checkout, "inky/__init__.py"))
    sys.modules["maker"] = package = importlib.util.module_from_spec(spec)
    with mock.patch.object(sys, "meta_path", [finder for finder in sys.meta_path if finder is not hook.Hook]):
        spec.loader.exec_module(package)
    package.eeprom.read_eeprom = lambda i2c_bus=None: None
    return package


def new_board(package: str, variant: Variant) -> Board:
    module, name = variant.driver.split(".")
    board_class = getattr(importlib.import_module(f"{package}.{module}"), name)
    offered = {
        "resolution": variant.size,
        "colour": variant.colour.replace("spectra6", "multi").replace("7colour", "multi"),
    }
    return board_class(**{key: offered[key] for key in offered if key in inspect.signature(board_class).parameters})


def sent(board: Board) -> list[list[int]]:
    board._update = mock.Mock()
    if hasattr(board, "CLEAN"):  # which looks white
        board.buf[board.buf == board.CLEAN] = board.WHITE
    board.show()
    return list(board._update.call_args.args)


def interface(board: Board) -> dict[str, object]:
    def parameters(call: Callable[..., object]) -> list[tuple[str, object]]:
        return [(name, parameter.default) for name, parameter in inspect.signature(call).parameters.items()]

    names = {name for name in dir(board) if name.isupper()} | {"width", "height", "resolution", "colour"}
    calls = {name: parameters(getattr(board, name)) for name in ("__class__", "set_image", "set_pixel", "show")}
    return {**calls, **{name: getattr(board, name) for name in names}}


def programs(size: support.Size, inks: list[support.Colour]) -> Iterator[tuple[str, Callable[[Board], object]]]:
    indices = Image.fromarray(numpy.random.default_rng(1).integers(len(inks), size=size[::-1], dtype="uint8"))

    def by_index(board: Board) -> None:
        picture = Image.new("P", size)
        picture.frombytes(indices.tobytes())
        board.set_image(picture)

    def flipped(flip: str) -> Callable[[Board], object]:
        return lambda board: (by_index(board), setattr(board, flip, True))

    def changed_photograph(board: Board) -> None:
        board.set_image(photograph(size))
        board.buf[20:30, 20:30] = board.BLACK
        board.buf[30:40, 20:30] = board.WHITE

    def by_pixel(board: Board) -> None:
        for x, name in enumerate(support.status()["inks"].upper().split()):
            board.set_pixel(x, 20, getattr(board, name))

    yield "nothing", lambda board: None
    yield "indices", by_index
    yield "h_flip", flipped("h_flip")
    yield "v_flip", flipped("v_flip")
    yield "a palette", lambda board: board.set_image(speckles(size, inks).quantize(len(inks)))
    yield "a changed photograph", changed_photograph
    yield "set_pixel", by_pixel


def with_screen(board: Board) -> Board:
    """Gives the maker's board the picture that epdfs shows, by the numbers of its class."""
    screen, picture = support.load("screen.png"), Image.new("P", board.resolution)
    for name in support.status()["inks"].split():
        picture.paste(
            getattr(board, name.upper()), mask=support.plane(screen, support.INKS[name]).point([255] + [0] * 255)
        )
    board.set_image(picture)
    return board


def main(checkout: str) -> int:
    load_makers(checkout)
    tally = Counter()
    for variant in {variant.model: variant for variant in VARIANTS.values()}.values():
        if not Path(checkout, "inky", variant.driver.split(".")[0] + ".py").exists():
            print(f"{variant.model}: the checkout has no such driver")
            continue
        support.attach(variant.model)
        makers, ours = interface(new_board("maker", variant)), interface(new_board("inky", variant))
        outcomes = {"interface": all(ours.get(name) == value for name, value in makers.items())}
        for name, program in programs(variant.size, support.panel_inks()):
            makers, ours = new_board("maker", variant), new_board("inky", variant)
            program(makers)
            program(ours)
            ours.show()
            outcomes[name] = sent(makers) == sent(with_screen(new_board("maker", variant)))
        for name, is_alike in outcomes.items():
            excuse = EXCUSED.get(variant.driver, {}).get(name)
            tally["alike" if is_alike else "excused" if excuse else "unlike"] += 1
            if not is_alike:
                print(f"{variant.model}: {name}: {excuse or 'UNLIKE'}", flush=True)
    print(*(f"{count} {outcome}" for outcome, count in sorted(tally.items())), sep=", ")
    return bool(tally["unlike"])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
