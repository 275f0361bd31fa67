"""How each family of boards is made, and how it reads a picture."""

from __future__ import annotations

import functools

from PIL import Image

from .. import inks
from ..inks import Colour, Size
from .board import Board, nominal

_MOST_INKS = 8


def _is_indexed(picture: Image.Image, count: int) -> bool:
    """The library takes any palette picture's values for inks, and a grey one's too.

    That is of no use for a GIF with more colours than any board has inks, nor for greys that are not that low.
    """
    if picture.mode == "P":
        return picture.getcolors(_MOST_INKS) is not None or _has_no_palette(picture)
    return picture.mode == "L" and not any(picture.histogram()[count:])


def _has_no_palette(picture: Image.Image) -> bool:
    """Pillow has given such a picture no colours, black ones and a ramp of greys, by turns."""
    used = 1 + max(index for index, count in enumerate(picture.histogram()) if count)
    levels = (picture.getpalette() or [])[: 3 * used]
    return not any(levels) or (used <= 8 and levels == [level // 3 for level in range(3 * used)])


class ThreeInks(Board):
    """White, black and perhaps red or yellow."""

    def _attach(self, resolution: Size | None, colour: str, h_flip: bool, v_flip: bool) -> None:
        if colour not in ("black", "red", "yellow"):
            raise ValueError(f"the colour is {colour!r}, and must be 'black', 'red' or 'yellow'")
        super()._attach(resolution, colour, h_flip, v_flip)

    def _colours_by_code(self) -> list[Colour]:
        return [inks.WHITE, inks.BLACK, self._panel.third_ink(self.colour)]

    def _set_image(self, image: Image.Image) -> None:
        image = self._fitted(image)
        if _is_indexed(image, 3):
            self._set_indices(inks.indices(image))
        elif self.colour == "black":
            self._set_picture(image, [nominal("WHITE BLACK")])
        else:
            self._set_picture(image, [nominal(f"WHITE BLACK {self.colour.upper()}")])

    # A program written for colour boards passes a saturation, and should work here too. It is not in the signature.
    @functools.wraps(_set_image, assigned=())
    def set_image(self, image: Image.Image, saturation: float = 0.5) -> None:
        self._set_image(image)

    def _fitted(self, image: Image.Image) -> Image.Image:
        return image.resize((self.width, self.height))


class ThreeInksUnscaled(ThreeInks):
    """The SSD1683's driver puts a picture of another size in the top left corner."""

    def _fitted(self, image: Image.Image) -> Image.Image:
        size = self.width, self.height
        if _is_indexed(image, 3):
            return image.crop((0, 0, *size))
        sheet = Image.new("RGB", size, inks.WHITE)
        sheet.paste(image.convert("RGB"))
        return sheet


class ManyInks(Board):
    """Four inks or more."""

    DESATURATED_PALETTE: list[list[int]]
    SATURATED_PALETTE: list[list[int]]

    def _palette_blend(self, saturation: float, dtype: str = "uint8") -> list[int]:
        """It is private, but the library's own examples call it."""
        colours = self._blended(saturation)
        if dtype == "uint24":
            return [int.from_bytes(bytes(colour), "big") for colour in colours]
        return [level for colour in colours for level in colour]

    def _blended(self, saturation: float) -> list[Colour]:
        share, colours = float(saturation), []
        for measured, pure, _ in zip(self.SATURATED_PALETTE, self.DESATURATED_PALETTE, self._family.inks.split()):
            red, green, blue = (min(max(int(a * share + b * (1 - share)), 0), 255) for a, b in zip(measured, pure))
            colours.append((red, green, blue))
        return colours

    def set_image(self, image: Image.Image, saturation: float = 0.5) -> None:
        if image.size != (self.width, self.height):
            raise ValueError(f"the picture is {image.width}x{image.height}, and must be {self.width}x{self.height}")
        indices = self._indices_of(image)
        if indices is None:
            palettes = [self._blended(saturation), self._blended(0), nominal(self._family.inks)]
            self._set_picture(image, palettes, float(saturation))
        else:
            self._set_indices(indices)

    def _indices_of(self, image: Image.Image) -> Image.Image | None:
        """A palette counts here: with a colour for each ink, each becomes the nearest ink."""
        if image.mode != "P":
            return None
        if _has_no_palette(image):
            return inks.indices(image)
        pure = self._blended(0)
        if len(getattr(image.palette, "colors", ())) == len(pure):
            return inks.quantized(image, pure, dither=False)
        return None


class SevenInks(ManyInks):
    """These boards ignore a picture's palette."""

    def _indices_of(self, image: Image.Image) -> Image.Image | None:
        return inks.indices(image).point([index & 7 for index in range(256)]) if _is_indexed(image, 8) else None
