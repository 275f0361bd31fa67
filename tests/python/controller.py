"""Just enough of two families of controller to tell what a maker's code leaves in their RAM."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

RESET = -1  # stands for a pulse on the pin

# For each chip and plane, the byte at each address.
Ram = dict[tuple[str, int], dict[tuple[int, int], int]]


class Command(NamedTuple):
    chip: str
    opcode: int
    data: bytearray


def shown(wire: list[Command], size: tuple[int, int]) -> tuple[int, Ram]:
    """Returns the number of refreshes, and the RAM at the last of them."""
    is_solomon = any((opcode == 0x24 and len(data) > 100) or opcode == 0x4F for _, opcode, data in wire)
    refreshes, ram, last = 0, defaultdict(dict), {}
    chips = defaultdict(lambda: Solomon(*size) if is_solomon else UltraChip(size[1]))
    for chip, opcode, data in wire:
        if opcode == (0x12 if is_solomon else RESET):  # epd5in0 counts on its registers outliving the pulse
            chips.clear()
        if opcode == RESET:
            continue
        if is_solomon and opcode & 0x80:  # for the second of two cascaded chips
            chip, opcode = "second", opcode & 0x7F
        if chips[chip].receive(opcode, data, ram[chip, opcode]):
            refreshes += 1
            last = {key: dict(plane) for key, plane in ram.items() if plane}
    return refreshes, last


def _pair(data: bytearray, order: str) -> list[int]:
    half = len(data) // 2
    return [int.from_bytes(part, order) for part in (data[:half], data[half:])]


class Solomon:
    """The SSD16xx and IL38xx: a window, and a cursor that wraps in it."""

    def __init__(self, width: int, height: int) -> None:
        self.entry, self.update, self.pixels_a_step = 3, 0xFF, 1
        self.columns, self.rows, self.x, self.y = [0, (width - 1) // 8], [0, height - 1], 0, 0

    def receive(self, opcode: int, data: bytearray, plane: dict[tuple[int, int], int]) -> bool:
        """Tells whether the command is a refresh."""
        if opcode == 0x11:
            self.entry = data[0]
        elif opcode == 0x44:
            self.pixels_a_step = 8 if len(data) == 4 else 1
            self.columns = [end // self.pixels_a_step for end in _pair(data, "little")]
        elif opcode == 0x45:
            self.rows = _pair(data, "little")
        elif opcode == 0x4E:
            self.x = int.from_bytes(data, "little") // self.pixels_a_step
        elif opcode == 0x4F:
            self.y = int.from_bytes(data, "little")
        elif opcode == 0x22:
            self.update = data[0]
        elif opcode in (0x24, 0x26):
            for byte in data:
                plane[self.x, self.y] = byte
                self._advance()
        return opcode == 0x20 and bool(self.update & 0x04)

    def _advance(self) -> None:
        if self.x != self.columns[1]:
            self.x += 1 if self.entry & 1 else -1
            return
        self.x = self.columns[0]
        self.y = self.rows[0] if self.y == self.rows[1] else self.y + (1 if self.entry & 2 else -1)


class UltraChip:
    """The UC81xx and their kin: a plane is written from its start, or from that of the partial window."""

    def __init__(self, height: int) -> None:
        self.height, self.window, self.is_partial, self.resolution = height, (0, 0, 0, 0), False, [0, 0]

    def receive(self, opcode: int, data: bytearray, plane: dict[tuple[int, int], int]) -> bool:
        if opcode in (0x91, 0x92):
            self.is_partial = opcode == 0x91
        elif opcode == 0x90 and len(data) in (5, 7, 9):
            across = 4 if len(data) == 9 else 2
            (left, right), (top, bottom) = _pair(data[:across], "big"), _pair(data[across:-1], "big")
            self.window = left // 8, right // 8 + 1 - left // 8, top, bottom + 1 - top
        elif opcode == 0x61:
            self.resolution = _pair(data, "big")
        elif opcode == 0x62 and len(data) == 4:  # the 10.85-inch's chips move their whole frame instead
            (left, top), (width, height) = _pair(data, "big"), self.resolution
            self.window, self.is_partial = (left // 8, width // 8, top, height), True
        elif opcode in (0x10, 0x13):
            whole = 0, len(data) // self.height, 0, self.height
            left, width, top, height = self.window if self.is_partial else whole
            for index, byte in enumerate(data[: width * height]):
                plane[left + index % width, top + index // width] = byte
        return opcode in (0x12, 0x17)
