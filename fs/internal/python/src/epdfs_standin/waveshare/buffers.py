"""Buffers that remember their picture, so that epdfs can dither it if they come back unchanged."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, SupportsIndex

from PIL import Image

from .layouts import Layout

Buffer = Iterable[int]


class _Origin(NamedTuple):
    picture: Image.Image
    layout: Layout
    data: bytes


class _List(list[int]):
    _origin: _Origin

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[type, tuple[bytes]]:
        return list, (bytes_of(self),)  # a copy or a pickle is plain


class _Bytearray(bytearray):
    _origin: _Origin

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[type, tuple[bytes]]:
        return bytearray, (bytes(self),)


def new_buffer(data: bytes, layout: Layout, picture: Image.Image | None) -> Buffer:
    if picture is None:
        return bytearray(data) if layout.is_bytearray else list(data)
    buffer = _Bytearray(data) if layout.is_bytearray else _List(data)
    buffer._origin = _Origin(picture, layout, data)
    return buffer


def bytes_of(buffer: Buffer) -> bytes:
    """Takes the low byte of each number as spidev does, since programs invert with ~."""
    if isinstance(buffer, (bytes, bytearray, list, tuple)):
        try:
            return bytes(buffer)
        except (TypeError, ValueError):
            pass
    return bytes(int(number) & 0xFF for number in buffer)


def untouched_picture(buffer: Buffer, layout: Layout) -> Image.Image | None:
    """Returns the picture that getbuffer was given, unless the buffer has changed since."""
    if isinstance(buffer, (_List, _Bytearray)) and hasattr(buffer, "_origin"):
        origin = buffer._origin
        if origin.layout == layout and origin.data == bytes_of(buffer):
            return origin.picture
    return None
