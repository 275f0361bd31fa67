"""inky.eeprom. The answer comes from the panel's status, and no bus is read."""

from __future__ import annotations

import datetime
import struct

from ..panel import Panel
from .table import VARIANTS

__all__ = ["DISPLAY_VARIANT", "EEP_ADDRESS", "EEP_WP", "EPDType", "read_eeprom"]

EEP_ADDRESS, EEP_WP = 0x50, 12
DISPLAY_VARIANT = [VARIANTS[number].label if number in VARIANTS else None for number in range(max(VARIANTS) + 1)]

_RECORD = struct.Struct("<HHBBB22p")
_BOARD_REVISION = 12  # in tenths
_COLOUR_BY_INK_COUNT = {2: "black", 4: "red/yellow", 6: "spectra6", 7: "7colour"}


class EPDType:
    """What a board's EEPROM holds."""

    valid_colors = [None, "black", "red", "yellow", None, "7colour", "spectra6", "red/yellow"]  # noqa: RUF012

    def __init__(
        self,
        width: int,
        height: int,
        color: int | str,
        pcb_variant: int,
        display_variant: int,
        write_time: str | bytes | None = None,
    ) -> None:
        self.width, self.height = width, height
        self.color = self.valid_colors.index(color) if isinstance(color, str) else color
        self.pcb_variant, self.display_variant = pcb_variant, display_variant
        self.eeprom_write_time = write_time or str(datetime.datetime.now())

    def __repr__(self) -> str:
        fields = {
            "Display": f"{self.width}x{self.height}",
            "Color": self.get_color(),
            "PCB Variant": self.pcb_variant / 10,
            "Display Variant": self.display_variant,
            "Time": self.eeprom_write_time,
        }
        return "\n".join(f"{key}: {value!s}" for key, value in fields.items())

    @classmethod
    def from_bytes(cls, data: bytes) -> EPDType:
        return cls(*_RECORD.unpack(bytes(data)))

    def encode(self) -> bytes:
        now = str(datetime.datetime.now()).encode()
        return _RECORD.pack(self.width, self.height, self.color, self.pcb_variant, self.display_variant, now)

    def to_list(self) -> bytes:
        return self.encode()

    def update_eeprom_write_time(self) -> None:
        self.eeprom_write_time = str(datetime.datetime.now())

    def set_color(self, color: str) -> None:
        self.color = self.valid_colors.index(color)

    def get_color(self) -> str | None:
        return dict(enumerate(self.valid_colors)).get(self.color)

    def get_variant(self) -> str | None:
        return dict(enumerate(DISPLAY_VARIANT)).get(self.display_variant)


def describe(panel: Panel) -> EPDType:
    """Glass that is no Inky has its own size, and the variant of the board with its inks that is nearest in size."""
    colour = _COLOUR_BY_INK_COUNT.get(len(panel.inks), panel.inks[-1])
    width, height = panel.canvas()

    def unlikeness(number: int) -> tuple[bool, bool, int]:
        variant = VARIANTS[number]
        distance = abs(variant.size[0] - max(width, height)) + abs(variant.size[1] - min(width, height))
        return variant.model != panel.model, variant.colour != colour, distance

    return EPDType(width, height, colour, _BOARD_REVISION, min(VARIANTS, key=unlikeness))


def read_eeprom(i2c_bus: object = None) -> EPDType:
    return describe(Panel())
