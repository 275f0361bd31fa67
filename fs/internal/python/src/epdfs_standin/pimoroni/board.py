"""What all Inky classes share: a buffer of ink codes, and showing it."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from PIL import Image, ImageOps

from .. import inks
from ..inks import Colour, Size
from ..panel import Panel, refuse_raw
from .eeprom import describe
from .table import Family

# numpy's array, which is imported only if the program asks for one, or a bytearray for each row.
Pixels = Any

_NOMINAL = {
    "BLACK": inks.BLACK,
    "WHITE": inks.WHITE,
    "RED": inks.RED,
    "YELLOW": inks.YELLOW,
    "BLUE": inks.BLUE,
    "GREEN": inks.GREEN,
    "ORANGE": inks.ORANGE,
    "CLEAN": inks.WHITE,
}
# epdfs has no yellow border: its red is the third ink.
_BORDERS = {"BLACK": "black", "WHITE": "white", "RED": "red"}
# On the SSD1608 the library's array has rows that the glass lacks.
_SSD1608_SHAPE, _SSD1608_ROWS = (136, 250), slice(6, 128)


def nominal(names: str) -> list[Colour]:
    return [_NOMINAL[name] for name in names.split()]


class Ink(int):
    """A class's constant. On six-ink boards set_pixel numbers green and blue otherwise, so each carries that code."""

    code: int


def constants(family: Family) -> dict[str, Ink]:
    codes = {name: code for code, name in enumerate(family.codes.split())}
    numbers = {name: Ink(number) for number, name in enumerate(family.inks.split())}
    for name, number in numbers.items():
        number.code = codes[name]
    return {"YELLOW": numbers["RED"], **numbers}


class _Undithered(NamedTuple):
    """A picture from set_image, which epdfs dithers unless the program changes a pixel."""

    picture: Image.Image
    palette: Sequence[Colour]  # that the library would dither it to
    saturation: float
    codes: bytes | None = None  # what that gave, once the program has looked


class Board:
    """An Inky of any family."""

    _family: ClassVar[Family]
    _sizes: ClassVar[Sequence[Size]]
    _pixels: Pixels

    _send_command = _send_data = _spi_write = _update = staticmethod(refuse_raw)

    if TYPE_CHECKING:  # each class has its own, from modules.py

        def __init__(self, *arguments: object) -> None: ...

    def _attach(self, resolution: Size | None, colour: str, h_flip: bool, v_flip: bool) -> None:
        self._panel = Panel()
        if resolution is None:
            fitting = [size for size in self._sizes if sorted(size) == sorted(self._panel.native)]
            resolution = (fitting or self._sizes)[0]
        self.width, self.height = self.resolution = resolution
        self._panel.require_size(resolution, f"{type(self).__module__}.{type(self).__name__}")
        self.WIDTH, self.HEIGHT = self.cols, self.rows = resolution
        self.rotation = self.offset_x = self.offset_y = 0
        self.colour = self.lut = colour
        self.h_flip, self.v_flip = h_flip, v_flip
        self.eeprom = describe(self._panel)
        self._border: int | None = None
        self._undithered: _Undithered | None = None
        self._store(Image.new("L", resolution))

    def setup(self) -> None:
        pass

    def _busy_wait(self, timeout: float = 0) -> None:
        pass

    @property
    def border_colour(self) -> int:
        return self._family.inks.split().index("WHITE") if self._border is None else self._border

    @border_colour.setter
    def border_colour(self, colour: int) -> None:
        self._border = colour

    def set_border(self, colour: int) -> None:
        if colour in range(len(self._family.codes.split())):
            self._border = colour

    @property
    def buf(self) -> Pixels:
        self._dither_as_the_library()
        if isinstance(self._pixels, list):
            self._pixels = import_module("numpy").array(self._codes())
        return self._pixels

    @buf.setter
    def buf(self, pixels: Pixels) -> None:
        self._pixels = import_module("numpy").asarray(pixels)
        self._undithered = None

    def set_pixel(self, x: int, y: int, v: int) -> None:
        count = len(self._family.codes.split())
        if isinstance(v, Ink):
            v = v.code
        elif count > 4:
            v &= 7
        elif v not in range(count):
            return
        self._dither_as_the_library()
        self._pixels[y][x] = int(v)

    def show(self, busy_wait: bool = True) -> None:
        picture, settings = self._picture()
        if self.v_flip:  # the library names the axis
            picture = ImageOps.mirror(picture)
        if self.h_flip:
            picture = ImageOps.flip(picture)
        ink = dict(enumerate(self._family.codes.split())).get(-1 if self._border is None else self._border, "")
        border = {"border": _BORDERS[ink]} if ink in _BORDERS else {}
        with self._panel.borrowing(border) as borrowed, self._panel.staging(picture, settings):
            self._panel.refresh("full", wait=busy_wait or borrowed)

    def _picture(self) -> tuple[Image.Image, dict[str, str]]:
        """Returns what to stage, and the settings to stage it with."""
        undithered, codes = self._undithered, self._codes()
        if undithered is None or undithered.codes not in (None, codes.tobytes()):
            return inks.painted(codes, self._colours_by_code()), {}
        # The library's saturation runs from 0 to 1, and its default is epdfs's own.
        percent = float(self._panel.settings()["saturation"].rstrip("%")) * (0.5 + undithered.saturation)
        picture = undithered.picture.convert("L") if self.colour == "black" else undithered.picture
        return picture, {"saturation": str(min(max(round(percent), 0), 300))}

    def _colours_by_code(self) -> list[Colour]:
        return nominal(self._family.codes)

    def _codes(self) -> Image.Image:
        pixels = self._pixels
        if isinstance(pixels, list):
            return Image.frombytes("L", (self.width, self.height), b"".join(pixels))
        if pixels.shape == _SSD1608_SHAPE:
            pixels = pixels[_SSD1608_ROWS]
        if pixels.size != self.width * self.height:
            raise ValueError(f"buf has the shape {pixels.shape}, and must have ({self.height}, {self.width})")
        return Image.frombytes("L", (self.width, self.height), pixels.astype("uint8").tobytes())

    def _store(self, codes: Image.Image) -> None:
        data = codes.tobytes()
        self._pixels = [bytearray(data[start : start + self.width]) for start in range(0, len(data), self.width)]

    def _store_indices(self, indices: Image.Image) -> None:
        """Takes pixels that are numbered as the class's constants are."""
        by_name = constants(self._family)
        codes = {int(ink): ink.code for ink in by_name.values()}
        self._store(indices.point([codes.get(index, by_name["WHITE"].code) for index in range(256)]))

    def _set_indices(self, indices: Image.Image) -> None:
        self._undithered = None
        self._store_indices(indices)

    def _set_picture(self, picture: Image.Image, palettes: Sequence[Sequence[Colour]], saturation: float = 0.5) -> None:
        """A picture in the colours of one palette is taken ink for ink. The first is the one to dither to."""
        picture = inks.opaque_copy(picture)
        used = picture.convert("RGB").getcolors(len(palettes[0]))
        for palette in palettes:
            if used and all(colour in palette for _, colour in used):
                self._set_indices(inks.quantized(picture, palette, dither=False))
                return
        self._undithered = _Undithered(picture, palettes[0], saturation)

    def _dither_as_the_library(self) -> None:
        undithered = self._undithered
        if undithered and undithered.codes is None:
            self._store_indices(inks.quantized(undithered.picture, undithered.palette))
            self._undithered = undithered._replace(codes=self._codes().tobytes())
