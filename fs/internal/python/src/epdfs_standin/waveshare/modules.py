"""Gives each of Waveshare's modules its names."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from types import ModuleType, SimpleNamespace

from ..panel import refuse_raw
from .driver import Driver, Sized, waveform
from .table import Call, Facts, facts_of

_GREYS = {"GRAY1": 0xFF, "GRAY2": 0xC0, "GRAY3": 0x80, "GRAY4": 0x00}
_FOUR_INKS = {"BLACK": 0x000000, "WHITE": 0xFFFFFF, "YELLOW": 0x00FFFF, "RED": 0x0000FF}  # as Pillow reads a number
_SIX_INKS = {**_FOUR_INKS, "BLUE": 0xFF0000, "GREEN": 0x00FF00}
_PINS = {"RST": 17, "DC": 25, "CS": 8, "CS_M": 8, "CS_S": 7, "BUSY": 24, "PWR": 18, "MOSI": 10, "SCLK": 11, "SCK": 11}

# The sets of values that modules.txt names.
_VALUES: dict[str, dict[str, int]] = {
    "pins": {"reset_pin": 17, "dc_pin": 25, "busy_pin": 24, "cs_pin": 8},
    "pins-of-two-chips": {"reset_pin": 17, "dc_pin": 25, "busy_pin": 24, "cs_m_pin": 8, "cs_s_pin": 7},
    "EPD-pins": {f"EPD_{pin}_PIN": _PINS[pin] for pin in ("CS_M", "CS_S", "DC", "RST", "BUSY", "PWR")},
    "greys": _GREYS,
    "four-inks": _FOUR_INKS,
    "six-inks": _SIX_INKS,
    "seven-inks": {**_SIX_INKS, "ORANGE": 0x0080FF},
}


def fill_package(package: ModuleType) -> None:
    """Waveshare's is empty."""


def fill_module(module: ModuleType, name: str, copy: str) -> None:
    vars(module).update(logging=logging, logger=logging.getLogger(module.__name__))
    if name == "epdconfig":
        vars(module).update(_epdconfig())
        return
    facts = facts_of(name, copy)
    try:
        epdconfig = import_module(f"{module.__package__}.epdconfig".lstrip("."))
    except ImportError:  # the copy keeps it elsewhere
        epdconfig = import_module("waveshare_epd.epdconfig")
    vars(module).update(epdconfig=epdconfig, EPD_WIDTH=facts.size[0], EPD_HEIGHT=facts.size[1])
    vars(module).update(EPD=_epd_class(facts, module.__name__))
    if "greys" in facts.values or "greys-in-module" in facts.quirks:
        vars(module).update(_GREYS)


def _epd_class(facts: Facts, module: str) -> type:
    values: dict[str, int] = {}
    for word in facts.values:
        name, _, number = word.partition("=")
        values.update({name: int(number, 0)} if number else _VALUES[name])

    def initialise(self: Sized) -> None:
        self.width, self.height = facts.size
        vars(self).update(values)  # programs look for inks in vars(epd)

    names: dict[str, object] = {**values, **{name: waveform(name) for name in facts.waveforms}}
    # The driver is not made in __init__, which a subclass with pins of its own does not call.
    driver = cached_property(lambda epd: Driver(facts, epd))
    names.update(_methods(facts.calls, module), __init__=initialise, __module__=module, _epdfs=driver)
    return type("EPD", (), names)


def _methods(calls: list[Call], module: str) -> dict[str, Callable[..., object]]:
    """Compiles real functions, since programs count the parameters and pass them by name."""
    lines = []
    for call in calls:
        arguments = call.arguments()
        if call.mode:
            arguments.insert(0, repr(call.mode))
        lines.append(f"def {call.name}(self, {call.parameters}):")
        lines.append(f"    return self._epdfs.{call.action}({', '.join(arguments)})")
    methods: dict[str, Callable[..., object]] = {}
    exec(compile("\n".join(lines), f"<{module}>", "exec"), {"__name__": module}, methods)
    return methods


def _epdconfig() -> dict[str, object]:
    """Returns the names of the usual epdconfig, and of those that come with the largest panels."""

    def module_init(cleanup: bool = False) -> int:
        return 0

    def module_exit(cleanup: bool = False) -> None:
        pass

    def digital_write(pin: int, value: int) -> None:
        pass

    def delay_ms(delaytime: float) -> None:
        time.sleep(delaytime / 1000)

    names: dict[str, object] = {f"{prefix}{pin}_PIN": _PINS[pin] for prefix in ("", "EPD_") for pin in _PINS}
    names.update({call.__name__: call for call in (module_init, module_exit, digital_write, delay_ms)})
    writes = [f"spi_writebyte{many}{chip}" for many in ("", "2") for chip in ("", "_M", "_S")]
    names.update(
        dict.fromkeys([*writes, "digital_read", "DEV_SPI_write", "DEV_SPI_nwrite", "DEV_SPI_read"], refuse_raw)
    )
    return {**names, "implementation": SimpleNamespace(**names), "RaspberryPi": lambda: SimpleNamespace(**names)}
