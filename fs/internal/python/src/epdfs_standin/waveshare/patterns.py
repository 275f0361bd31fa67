"""The test patterns of epd3in52."""

from __future__ import annotations

from collections.abc import Callable

_COLUMNS, _ROWS = 30, 360  # a column is a byte


def _white_if(holds: bool) -> int:
    return 0xFF if holds else 0x00


def _frame(column: int, row: int) -> int:
    return 0x00 if row in (0, _ROWS - 1) else {0: 0x7F, _COLUMNS - 1: 0xFE}.get(column, 0xFF)


def _crosstalk(column: int, row: int) -> int:
    return _white_if(not _COLUMNS <= 3 * column <= 2 * _COLUMNS or _ROWS < 3 * row < 2 * _ROWS)


_PATTERNS: dict[int, Callable[[int, int], int]] = {
    0x00: lambda column, row: 0x00,
    0x01: _frame,
    0x02: _crosstalk,
    0x03: lambda column, row: _white_if((2 * column < _COLUMNS) == (2 * row < _ROWS)),
    0x0F: lambda column, row: _white_if(2 * column >= _COLUMNS),
    0x55: lambda column, row: _white_if(row % 2 == 1),
    0xAA: lambda column, row: 0xAA,
    0xF0: lambda column, row: _white_if(2 * row >= _ROWS),
    0xFF: lambda column, row: 0xFF,
}


def pattern(number: int) -> bytes | None:
    """Returns a pattern's buffer, or None if there is none of that number."""
    byte_at = _PATTERNS.get(number)
    return bytes(byte_at(column, row) for row in range(_ROWS) for column in range(_COLUMNS)) if byte_at else None
