"""How Waveshare's modules pack a picture into a buffer."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PIL import Image, ImageChops

from .. import inks
from ..inks import BLACK, BLUE, DARK_GREY, GREEN, LIGHT_GREY, ORANGE, RED, WHITE, YELLOW, Colour, Size

logger = logging.getLogger("waveshare_epd")

# The library's two greys, and the nominal ones that they stand for.
_MAKERS_GREYS = {0x80: 0x55, 0xC0: 0xAA}


def _dither_bits(picture: Image.Image, colours: Sequence[Colour]) -> Image.Image:
    return picture.convert("1").convert("L").point([colours.index(BLACK)] + [colours.index(WHITE)] * 255)


def _top_two_bits(picture: Image.Image, _colours: Sequence[Colour]) -> Image.Image:
    return picture.convert("L").point([_MAKERS_GREYS.get(level, level) >> 6 for level in range(256)])


def _exact_or_black(picture: Image.Image, colours: Sequence[Colour]) -> Image.Image:
    picture = picture.convert("RGB")
    codes = Image.new("L", picture.size)
    for code, colour in enumerate(colours):
        red, green, blue = ImageChops.difference(picture, Image.new("RGB", picture.size, colour)).split()
        codes.paste(code, mask=ImageChops.lighter(ImageChops.lighter(red, green), blue).point([255] + [0] * 255))
    return codes


def with_nominal_greys(picture: Image.Image) -> Image.Image:
    """Makes what was filled with GRAY2 or GRAY3 one ink. In a photograph those levels are like any other."""
    picture = picture.convert("L")
    count = picture.histogram()
    fills = {old: new for old, new in _MAKERS_GREYS.items() if count[old] > 2 * (count[old - 1] + count[old + 1])}
    return picture.point([fills.get(level, level) for level in range(256)])


class Layout(NamedTuple):
    """Rows run from the top and fill whole bytes, with the leftmost pixel in the top bits."""

    depth: int  # bits a pixel
    colours: Sequence[Colour]  # by code
    to_codes: Callable[[Image.Image, Sequence[Colour]], Image.Image] = inks.quantized
    blank: int | None = None  # the byte that a picture of the wrong size gives; None if that is an error
    turns_first: bool = True  # a picture is turned before it is dithered, which gives other dots
    padding: int = 0  # the code at the end of a row
    is_bytearray: bool = False  # else a list

    def stride(self, width: int) -> int:
        return (width * self.depth + 7) // 8

    def length(self, size: Size) -> int:
        return self.stride(size[0]) * size[1]

    def codes(self, picture: Image.Image, turn: bool) -> Image.Image:
        if turn and self.turns_first:
            return self.to_codes(picture.rotate(90, expand=True), self.colours)
        codes = self.to_codes(picture, self.colours)
        return codes.rotate(90, expand=True) if turn else codes

    def pack(self, codes: Image.Image) -> bytes:
        rows = Image.new("L", (self.stride(codes.width) * 8 // self.depth, codes.height), self.padding)
        rows.paste(codes)
        return Image.frombytes("P", rows.size, rows.tobytes()).tobytes("raw", f"P;{self.depth}")

    def unpack(self, data: bytes, size: Size) -> Image.Image:
        """Returns a picture in nominal colours. A controller too takes a buffer that is short or long."""
        length = self.length(size)
        if len(data) < length:
            logger.warning("a buffer has %d bytes of %d: the rest is white", len(data), length)
            white = self.colours.index(WHITE) * (0xFF // ((1 << self.depth) - 1))
            data = data.ljust(length, bytes([white]))
        if self.depth == 1:
            return Image.frombytes("1", size, data, "raw", "1" if self.colours[1] == WHITE else "1;I")
        return inks.painted(Image.frombytes("P", size, data, "raw", f"P;{self.depth}"), self.colours)


_BITS = Layout(1, (BLACK, WHITE), _dither_bits, blank=0xFF, turns_first=False, padding=1)
_BYTES = Layout(1, (BLACK, WHITE), _dither_bits, blank=0x00, is_bytearray=True)
_SEVEN_INKS = Layout(4, (BLACK, WHITE, GREEN, BLUE, RED, YELLOW, ORANGE))

LAYOUTS = {
    "bits": _BITS,
    "bits-strict": _BITS._replace(blank=None),
    "bytes": _BYTES,
    "bytes-white": _BYTES._replace(blank=0xFF),
    "bytes-inverted": _BYTES._replace(colours=(WHITE, BLACK), padding=1),
    "bit-pairs": Layout(2, (BLACK, BLACK, BLACK, WHITE), _dither_bits, blank=0x00, turns_first=False),
    "nibbles": Layout(4, (BLACK, BLACK, BLACK, WHITE, BLACK), _dither_bits, blank=0x33),
    "greys": Layout(2, (BLACK, DARK_GREY, LIGHT_GREY, WHITE), _top_two_bits, blank=0xFF),
    "four-inks": Layout(2, (BLACK, WHITE, YELLOW, RED)),
    "six-inks": Layout(4, (BLACK, WHITE, YELLOW, RED, BLACK, BLUE, GREEN)),
    "seven-inks": _SEVEN_INKS,
    "seven-inks-exact": _SEVEN_INKS._replace(to_codes=_exact_or_black, blank=0x00),
}
