"""The panel's files: the only part of the stand-ins that does I/O."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Literal, NoReturn

from PIL import Image, ImageChops, ImageOps

from . import ROOT, inks, read_member
from .inks import Colour, Size

Mode = Literal["full", "fast", "partial"]

# For each mode of picture: its Netpbm header, and Pillow's name for the packing.
_NETPBM = {"1": (b"P4 %d %d\n", "1;I"), "L": (b"P5 %d %d 255\n", "L"), "RGB": (b"P6 %d %d 255\n", "RGB")}
# How epdfs turns a picture that has the canvas's sides swapped.
_PAIRED_ROTATION = {0: 90, 90: 0, 180: 270, 270: 180}


def refuse_raw(*_arguments: object, **_keywords: object) -> NoReturn:
    """Stands in for each call that would use the wires."""
    raise OSError(
        errno.ENOTSUP,
        "epdfs owns the wires, so a program cannot send raw bytes to the controller: "
        "remove the call, or mount with raw=on and write reg to the panel's ctl",
    )


def _find_directory() -> str:
    """The archive's own folder serves under any path, as in a container. A copy remembers its panel."""
    folder = os.path.dirname(os.path.realpath(os.path.dirname(ROOT)))
    if all(os.path.exists(os.path.join(folder, name)) for name in ("status", "ctl", "image.png", "bw")):
        return folder
    return os.fsdecode(read_member("panel.path"))


class Panel:
    """The panel that python.zip belongs to. Every failure is an OSError."""

    def __init__(self) -> None:
        self.directory = _find_directory()
        try:
            status = self._read_keys("status")
        except OSError as error:
            message = f"no panel answers at {self.directory} ({error.strerror}): is epdfs running?"
            raise OSError(error.errno, message) from None
        self.model = status["model"]
        self.inks = status["inks"].replace(",", " ").split()
        self.native = _size(status["native"])

    def canvas(self) -> Size:
        return _size(self._read_keys("status")["size"])

    def settings(self) -> dict[str, str]:
        return self._read_keys("ctl")

    def third_ink(self, preferred: str = "red") -> Colour:
        """Returns what this glass has for the coloured plane of a three-colour picture."""
        colours = {"red": inks.RED, "yellow": inks.YELLOW}
        usable = [name for name in (preferred, *colours) if name in colours and name in self.inks]
        return colours[usable[0]] if usable else inks.BLACK

    def require_size(self, size: Size, driver: str) -> None:
        if sorted(size) != sorted(self.native):
            raise OSError(
                errno.EINVAL,
                f"{driver} is for glass of {size[0]}x{size[1]}, and {self.directory} is a {self.model} of "
                f"{self.native[0]}x{self.native[1]}: choose this panel in the program, or mount the other",
            )

    @contextmanager
    def staging(self, picture: Image.Image, settings: Mapping[str, str] | None = None) -> Iterator[None]:
        """Stages a picture of mode 1, L or RGB.

        The file stays open for the block, so that autorefresh finds the block's refresh done.
        """
        header, packing = _NETPBM[picture.mode]
        with self._open("image.png") as file:
            with self.borrowing(settings or {}):
                self._write(file, header % picture.size + picture.tobytes("raw", packing))
            yield

    @contextmanager
    def patching(self, picture: Image.Image, mask: Image.Image) -> Iterator[None]:
        """Stages the part of a one-bit picture that a rectangular mask lets through, as staging would."""
        settings = self.settings()
        picture, mask = self._turned(picture, settings), self._turned(mask, settings)
        if settings["invert"] == "on":
            picture = ImageChops.invert(picture)
        plane = Image.frombytes("1", self.native, self._read("bw"))
        plane.paste(picture, mask=mask)
        bits, stride = plane.tobytes(), (plane.width + 7) // 8
        left, top, right, bottom = mask.getbbox() or (0, 0, 0, 0)
        start, end = left // 8, (right + 7) // 8
        # Row by row, since what is read holds the windows too, and must not be written beneath them.
        spans = [(y * stride + start, y * stride + end) for y in range(top, bottom)]
        if end - start == stride:
            spans = [(top * stride, bottom * stride)]
        with self._open("bw") as file:
            for start, end in spans:
                self._write(file, bits[start:end], start)
            yield

    def _turned(self, picture: Image.Image, settings: Mapping[str, str]) -> Image.Image:
        """Does for a plane what epdfs does for a picture."""
        rotation = int(settings["rotate"])
        canvas = self.native[::-1] if rotation % 180 else self.native
        if settings["mirror"] == "on":
            picture = ImageOps.mirror(picture)
        return picture.rotate(rotation if picture.size == canvas else _PAIRED_ROTATION[rotation], expand=True)

    def refresh(self, mode: Mode, wait: bool = True) -> None:
        self._command(f"refresh {mode}" if wait else f"refresh {mode} nowait")

    @contextmanager
    def borrowing(self, settings: Mapping[str, str]) -> Iterator[bool]:
        """Changes settings for the block alone, since other programs share them, and tells whether any changed.

        One that the glass lacks, such as a border, is done without.
        """
        before = self.settings() if settings else {}
        changed = []
        try:
            for key, value in settings.items():
                if before.get(key, value) != value:
                    try:
                        self._command(f"{key} {value}")
                        changed.append(key)
                    except OSError as error:
                        if error.errno != errno.ENOTSUP:
                            raise
            yield bool(changed)
        finally:
            for key in changed:
                self._command(f"{key} {before[key]}")

    def _command(self, line: str) -> None:
        with self._open("ctl") as file:
            self._write(file, line.encode() + b"\n")

    @contextmanager
    def _open(self, name: str) -> Iterator[int]:
        file = os.open(os.path.join(self.directory, name), os.O_WRONLY)
        try:
            yield file
        except BaseException:
            with suppress(OSError):  # the first failure is the one to report
                os.close(file)
            raise
        with self._explaining():
            os.close(file)

    def _write(self, file: int, data: bytes, offset: int = 0) -> None:
        written = 0
        with self._explaining():
            while written < len(data):
                written += os.pwrite(file, memoryview(data)[written:], offset + written)

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        """Gives an errno the text of the file error."""
        try:
            yield
        except OSError as error:
            reason = ""
            with suppress(OSError):
                reason = self._read("error").decode(errors="replace").strip()
            raise OSError(error.errno, reason or f"{self.directory}: {error.strerror}") from None

    def _read(self, name: str) -> bytes:
        with open(os.path.join(self.directory, name), "rb", buffering=0) as file:
            return file.readall()

    def _read_keys(self, name: str) -> dict[str, str]:
        lines = (line.partition(" ") for line in self._read(name).decode(errors="replace").splitlines())
        return {key: value for key, _, value in lines}


def _size(text: str) -> Size:
    width, height = text.split()
    return int(width), int(height)
