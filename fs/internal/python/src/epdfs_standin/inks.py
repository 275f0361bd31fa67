"""Inks, and pictures whose pixels are ink codes."""

from __future__ import annotations

from collections.abc import Sequence

from PIL import Image

Colour = tuple[int, int, int]
Size = tuple[int, int]

# The nominal colours, which epdfs puts on the glass pixel for pixel.
BLACK, WHITE = (0, 0, 0), (255, 255, 255)
RED, YELLOW, ORANGE = (255, 0, 0), (255, 255, 0), (255, 128, 0)
GREEN, BLUE = (0, 255, 0), (0, 0, 255)
DARK_GREY, LIGHT_GREY = (0x55, 0x55, 0x55), (0xAA, 0xAA, 0xAA)


def _palette(colours: Sequence[Colour], rest: Colour) -> list[int]:
    return [level for colour in colours for level in colour] + list(rest) * (256 - len(colours))


def indices(picture: Image.Image) -> Image.Image:
    """Returns a palette picture's indices as the levels of a grey one."""
    return Image.frombytes("L", picture.size, picture.tobytes())


def painted(codes: Image.Image, colours: Sequence[Colour]) -> Image.Image:
    """Gives each code its colour. Those past the last are white."""
    picture = Image.frombytes("P", codes.size, codes.tobytes())
    picture.putpalette(_palette(colours, WHITE))
    return picture.convert("RGB")


def quantized(picture: Image.Image, colours: Sequence[Colour], dither: bool = True) -> Image.Image:
    """Returns the codes that Pillow gives a picture, which is how both makers dither."""
    palette = Image.new("P", (1, 1))
    palette.putpalette(_palette(colours, colours[0]))
    return indices(picture.convert("RGB").quantize(palette=palette, dither=int(dither)))  # type: ignore[arg-type]


def opaque_copy(picture: Image.Image) -> Image.Image:
    """Both libraries ignore transparency, EXIF and profiles, so epdfs must not see them."""
    return picture.convert(picture.mode if picture.mode in ("1", "L") else "RGB")
