"""What the methods of an EPD do. The staged frame plays the part of the controller's RAM."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Literal, Protocol, Union

from PIL import Image, ImageOps

from .. import inks
from ..inks import Size
from ..panel import Mode, Panel, refuse_raw
from .buffers import Buffer, bytes_of, new_buffer, untouched_picture
from .layouts import LAYOUTS, Layout, logger, with_nominal_greys
from .table import Facts

# A call has a mode of its own, or the one that the latest init chose, or only loads the RAM.
When = Union[Mode, Literal["chosen", "later"]]

_BITS, _GREYS = LAYOUTS["bits"], LAYOUTS["greys"]


class Sized(Protocol):
    width: int
    height: int


def waveform(name: str) -> list[int]:
    """Returns what stands for one of the library's tables: epdfs has the real ones."""
    return list(name.encode())


class Driver:
    """The state behind one EPD. Its public methods are the actions that modules.txt names."""

    def __init__(self, facts: Facts, epd: Sized) -> None:
        self._facts, self._epd = facts, epd
        self._layout = LAYOUTS[facts.layout]
        self._chips = 2 if "half-width" in facts.quirks else 1
        self._size = facts.size[0] * self._chips, facts.size[1]
        self._chosen: Mode = "full"
        self._sideways = False  # the program's pictures have the module's sides swapped
        self._planes: list[Image.Image | None] = [None, None]

    @cached_property
    def _panel(self) -> Panel:
        """It is opened late, since programs make an EPD of every module to list them."""
        return self._open_panel()

    def _open_panel(self) -> Panel:
        panel = Panel()
        panel.require_size(self._size, self._facts.name)
        return panel

    # Preparing

    raw = staticmethod(refuse_raw)

    def raw_unless(self, harmless: str, byte: int) -> None:
        """The maker's example for epd3in52 sets the border by hand, and programs have copied it."""
        if byte != int(harmless, 16):
            refuse_raw()

    def ignore(self, *_arguments: object) -> None:
        pass

    def choose(self, mode: Mode, *_arguments: object) -> int:
        self._panel = self._open_panel()  # so that other glass, or none, fails at init
        if "init-sets-mode" in self._facts.quirks:
            self._chosen = mode
        return 0

    def choose_by_argument(self, argument: object) -> int:
        partial = argument == 1 if isinstance(argument, int) else self._is_partial_waveform(argument)
        return self.choose("partial" if partial else "full")

    def _is_partial_waveform(self, table: object) -> bool:
        partial = [waveform(name) for name in self._facts.waveforms if "partial" in name.lower()]
        return isinstance(table, (list, tuple, bytes, bytearray)) and list(table) in partial

    # Making buffers

    def getbuffer(self, picture: Image.Image) -> Buffer:
        size = self._picture_size()
        if "bottom-up" in self._facts.quirks and picture.size == size:
            return self._pack_upside_down(picture)
        return self._pack(picture, self._layout, size)

    def getbuffer_greys(self, picture: Image.Image) -> Buffer:
        size = self._picture_size()
        if "greys-mirrored" in self._facts.quirks and picture.size != size:
            picture = ImageOps.mirror(picture)
        return self._pack(picture, _GREYS, size)

    def getbuffer_part(self, picture: Image.Image, width: int, height: int) -> Buffer:
        return self._pack(picture, LAYOUTS["bytes-inverted"], (width, height))

    def _picture_size(self) -> Size:
        """Programs change these two, to make the buffer of a rectangle."""
        return self._epd.width * self._chips, self._epd.height

    def _pack(self, picture: Image.Image, layout: Layout, size: Size) -> Buffer:
        if picture.size not in (size, size[::-1]):
            complaint = f"the picture is {picture.width}x{picture.height}, and must be {size[0]}x{size[1]}"
            if layout.blank is None:
                raise ValueError(complaint)
            logger.warning("%s: the buffer is blank", complaint)
            return [layout.blank] * layout.length(size)
        codes = layout.codes(picture, turn=picture.size != size)
        if "bottom-up" in self._facts.quirks:
            codes = ImageOps.flip(codes)
        if size != self._size:
            return new_buffer(layout.pack(codes), layout, None)
        self._sideways = picture.size != size
        return new_buffer(layout.pack(codes), layout, None if picture.mode == "1" else inks.opaque_copy(picture))

    def _pack_upside_down(self, picture: Image.Image) -> Buffer:
        """epd2in13_V2 shows an upright picture turned by half, and one pixel to the right.

        A user who has made the canvas upright has said which way is up, and that wins.
        """
        self._sideways = False
        codes = Image.new("L", (picture.width + 1, picture.height), self._layout.padding)
        codes.paste(ImageOps.mirror(self._layout.codes(picture, turn=False)), (1, 0))
        shown = inks.opaque_copy(picture)
        if self._panel.canvas() != picture.size:
            shown = shown.rotate(180, translate=(1, 0), fillcolor="white")
        return new_buffer(self._layout.pack(codes), self._layout, shown)

    # Showing whole frames

    def show(self, when: When, buffer: Buffer | None) -> None:
        if buffer is not None:
            self._show(when, self._picture(buffer, self._layout))

    def show_second(self, when: When, _old: Buffer, buffer: Buffer) -> None:
        self.show(when, buffer)

    def show_greys(self, buffer: Buffer | None) -> None:
        if buffer is not None:
            picture = with_nominal_greys(self._picture(buffer, _GREYS))
            self._show("full", picture, {"greys": "4"})

    def show_planes(self, when: When, black: Buffer | None, coloured: Buffer | None) -> None:
        """None leaves a plane as it was."""
        for index, buffer in enumerate((black, coloured)):
            if buffer is not None:
                self._planes[index] = self._picture(buffer, self._layout)
        self._show_planes(when)

    def show_pattern(self, number: int) -> None:
        from .patterns import pattern

        self.show("later", pattern(number))

    def clear(self, when: When, colour: int | None = None) -> None:
        """The colour is a byte of a buffer."""
        self._planes = [None, None]
        self._show(when, Image.new("1", self._size, 255) if colour is None else self._filled(colour, self._layout))

    def clear_white(self, _colour: int) -> None:
        self.clear("chosen")

    def clear_black(self) -> None:
        self.clear("chosen", 0x00)

    def clear_by_mode(self, _colour: int, mode: int) -> None:
        self.clear("partial" if mode == 1 else "full")

    def clear_planes(self, colour: int) -> None:
        """A clear bit is the third ink."""
        self._planes = [self._filled(colour, _BITS)] * 2
        self._show_planes("chosen")

    def clear_planes_inverted(self, colour: int) -> None:
        self.clear_planes(~colour)

    def refresh(self, when: When) -> None:
        if when != "later":
            self._panel.refresh(self._chosen if when == "chosen" else when)

    def _filled(self, byte: int, layout: Layout) -> Image.Image:
        return self._picture(bytes([byte & 0xFF]) * layout.length(self._size), layout)

    def _picture(self, buffer: Buffer, layout: Layout) -> Image.Image:
        picture = untouched_picture(buffer, layout)
        if picture is None:
            picture = layout.unpack(bytes_of(buffer), self._size)
            if "bottom-up" in self._facts.quirks:
                picture = ImageOps.flip(picture)
        return picture

    def _upright(self, picture: Image.Image) -> Image.Image:
        """Turns a picture the way that the program draws, which is the way that mirror and dither expect."""
        if self._sideways == (picture.size != self._size):
            return picture
        return picture.rotate(-90 if self._sideways else 90, expand=True)

    def _show_planes(self, when: When) -> None:
        white = Image.new("1", self._size, 255)
        black, coloured = (self._upright(plane or white).convert("L") for plane in self._planes)
        ink = self._panel.third_ink("yellow" if "yellow" in self._facts.quirks else "red")
        self._show(when, Image.composite(black.convert("RGB"), Image.new("RGB", black.size, ink), coloured))

    def _show(self, when: When, picture: Image.Image, settings: Mapping[str, str] | None = None) -> None:
        with self._panel.staging(self._upright(picture), settings):
            self.refresh(when)

    # Showing rectangles, which grow to whole bytes

    def show_rectangle(self, buffer: Buffer, left: int, top: int, right: int, bottom: int) -> None:
        """The buffer holds the rectangle alone."""
        left, right = left // 8 * 8, (right + 7) // 8 * 8
        if self._replaces_all(left, top, right, bottom) and (right, bottom) == self._size:
            self.show("partial", buffer)
        elif left < right and top < bottom:
            layout = _BITS if "rectangle-inverted" in self._facts.quirks else self._layout
            picture = Image.new("1", self._size)
            picture.paste(layout.unpack(bytes_of(buffer), (right - left, bottom - top)), (left, top))
            self._patch(picture, (left, top, right, bottom))

    def show_cropped(self, buffer: Buffer, left: int, top: int, right: int, bottom: int) -> None:
        """The buffer holds a whole frame."""
        box = left // 8 * 8, top, (right + 7) // 8 * 8, bottom
        if self._replaces_all(*box):
            self.show("partial", buffer)
        else:
            self._patch(self._layout.unpack(bytes_of(buffer), self._size), box)

    def show_cropped_late(self, left: int, top: int, right: int, bottom: int, buffer: Buffer) -> None:
        """The buffer comes last, and the left edge too moves to the right."""
        self.show_cropped(buffer, left + 7, top, right, bottom)

    def _replaces_all(self, left: int, top: int, right: int, bottom: int) -> bool:
        """A partial refresh leaves the third ink where it is."""
        has_third_ink = any(call.action == "show_planes" for call in self._facts.calls)
        return not has_third_ink and (left, top) == (0, 0) and right >= self._size[0] and bottom >= self._size[1]

    def _patch(self, picture: Image.Image, box: tuple[int, int, int, int]) -> None:
        mask = Image.new("1", self._size)
        mask.paste(255, box)
        with self._panel.patching(self._upright(picture), self._upright(mask)):
            self.refresh("partial")
