"""Gives each of Pimoroni's modules its names."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from importlib import import_module
from inspect import Parameter, Signature
from types import ModuleType
from typing import Any

from ..inks import Size
from . import eeprom, families
from .board import Board, constants
from .table import DRIVERS, FOUR_INKS, NAMES, SIX_INKS, THREE_INKS, VARIANTS, VERSION, Family

Parameters = dict[str, Any]  # of a constructor, with their defaults

_REQUIRED = Parameter.empty
_FLIPS: Parameters = {"h_flip": False, "v_flip": False}
_MOCK: Parameters = {"colour": _REQUIRED, **_FLIPS, "resolution": None}
# The classes of one size: their driver, that size, and their parameters.
_PRODUCTS: dict[str, tuple[str, Size, Parameters]] = {
    "phat.InkyPHAT": ("inky", (212, 104), {"colour": "black"}),
    "phat.InkyPHAT_SSD1608": ("inky_ssd1608", (250, 122), {"colour": _REQUIRED}),
    "what.InkyWHAT": ("inky", (400, 300), {"colour": "black"}),
    "mock.InkyMockPHAT": ("inky", (212, 104), _MOCK),
    "mock.InkyMockPHATSSD1608": ("inky_ssd1608", (250, 122), _MOCK),
    "mock.InkyMockWHAT": ("inky", (400, 300), _MOCK),
    "mock.InkyMockImpression": ("inky_uc8159", (600, 448), {"resolution": None}),
}
# What the package takes from its modules, apart from the products.
_ALIASES = {
    "Inky7Colour": "inky_uc8159",
    "Inky_Impressions_7": "inky_ac073tc1a",
    "InkyE673": "inky_e673",
    "InkyEL133UF1": "inky_el133uf1",
    "InkyWHAT_SSD1683": "inky_ssd1683",
}
_PACKAGE_PRODUCTS = ["InkyPHAT", "InkyPHAT_SSD1608", "InkyWHAT", "InkyMockPHAT", "InkyMockWHAT"]
# What inky.auto takes from them.
_AUTO_CHIPS = ["AC073TC1A", "E640", "E673", "EL133UF1", "JD79661", "JD79668", "UC8159"]
_AUTO_ALIASES = {"InkyWHAT_SSD1683": "inky_ssd1683", **{f"Inky{chip}": f"inky_{chip.lower()}" for chip in _AUTO_CHIPS}}
_PINS = {"RESET_PIN": 27, "BUSY_PIN": 17, "DC_PIN": 22, "MOSI_PIN": 10, "SCLK_PIN": 11, "CS0_PIN": 8}
_DISPLAY_TYPES = """what phat phatssd1608 impressions 7colour whatssd1683 impressions73 spectra13 spectra73 spectra40
    phatjd79661 whatjd79668"""


def fill_package(package: ModuleType) -> None:
    for name in NAMES:
        import_module(f"{package.__name__}.{name}")
    names = vars(package)
    names.update(_numbers(THREE_INKS.inks), auto=auto, __version__=VERSION)
    names.update({alias: _driver_class(module) for alias, module in _ALIASES.items()})
    names.update({name: product for name, product in _products("").items() if name in _PACKAGE_PRODUCTS})


def fill_module(module: ModuleType, name: str, _copy: str) -> None:
    names = vars(module)
    if name in DRIVERS:
        family = DRIVERS[name][0]
        names.update(_PINS, Inky=_driver_class(name), **_numbers(family.codes), **_palettes(family))
    elif name == "eeprom":
        names.update({public: getattr(eeprom, public) for public in eeprom.__all__})
    elif name == "auto":
        names.update(auto=auto, DISPLAY_TYPES=_DISPLAY_TYPES.split())
        names.update(DISPLAY_COLORS=["red", "black", "yellow", "red/yellow"])
        names.update({**_products("phat."), **_products("what.")})
        names.update({alias: _driver_class(driver) for alias, driver in _AUTO_ALIASES.items()})
    else:
        names.update(_products(name + "."))


def auto(i2c_bus: object = None, ask_user: bool = False, verbose: bool = False) -> Board:
    """Returns a board with the inks of the panel and the size of its canvas."""
    found = eeprom.read_eeprom()
    variant, size = VARIANTS[found.display_variant], (found.width, found.height)
    if verbose:
        print("Detected", variant.label)
    if variant.driver in _PRODUCTS and variant.size == size:
        return _product_class(variant.driver)(variant.colour)
    module = _PRODUCTS[variant.driver][0] if variant.driver in _PRODUCTS else variant.driver.partition(".")[0]
    family = DRIVERS[module][0]
    return _driver_class(module)(size, variant.colour if family is THREE_INKS else family.colour)


def _numbers(inks: str) -> dict[str, int]:
    numbers = {name: number for number, name in enumerate(inks.split())}
    return {"YELLOW": numbers["RED"], **numbers}


def _palettes(family: Family) -> dict[str, list[list[int]]]:
    texts = {"DESATURATED_PALETTE": family.pure, "SATURATED_PALETTE": family.measured}
    return {name: [list(bytes.fromhex(colour)) for colour in text.split()] for name, text in texts.items() if text}


def _driver_parameters(module: str) -> Parameters:
    family, sizes = DRIVERS[module]
    selects = {"cs_pin_0": 26, "cs_pin_1": 16} if module == "inky_el133uf1" else {"cs_pin": 8}
    return {
        "resolution": sizes[0] if family is THREE_INKS else None,
        "colour": family.colour,
        **selects,
        "dc_pin": 22,
        "reset_pin": 27,
        "busy_pin": 17,
        **_FLIPS,
        **dict.fromkeys(["spi_bus", "i2c_bus", "gpio"]),
    }


@functools.cache
def _driver_class(module: str) -> type[Board]:
    family, sizes = DRIVERS[module]
    base: type[Board] = families.ManyInks if family in (FOUR_INKS, SIX_INKS) else families.SevenInks
    if family is THREE_INKS:
        base = families.ThreeInksUnscaled if module == "inky_ssd1683" else families.ThreeInks
    parameters = _driver_parameters(module)
    names = {"_family": family, "__init__": _constructor(parameters, parameters)}
    return _new_class(f"{module}.Inky", base, sizes, {**names, **constants(family), **_palettes(family)})


@functools.cache
def _product_class(path: str) -> type[Board]:
    module, size, parameters = _PRODUCTS[path]
    names = {"__init__": _constructor(parameters, {**_driver_parameters(module), "resolution": size})}
    if path.startswith("mock."):
        names["wait_for_window_close"] = Board.setup  # there is no window, and so nothing to do
    return _new_class(path, _driver_class(module), [size], names)


def _products(prefix: str) -> dict[str, type[Board]]:
    return {path.partition(".")[2]: _product_class(path) for path in _PRODUCTS if path.startswith(prefix)}


def _new_class(path: str, base: type[Board], sizes: list[Size], names: Mapping[str, object]) -> type[Board]:
    module, _, name = path.partition(".")
    width, height = sizes[0]
    return type(
        name, (base,), {**names, "_sizes": sizes, "WIDTH": width, "HEIGHT": height, "__module__": f"inky.{module}"}
    )


def _constructor(parameters: Parameters, defaults: Parameters) -> Callable[..., None]:
    """Returns an __init__ that takes the parameters. What it is not given comes from the defaults."""
    every = {"self": _REQUIRED, **parameters}
    signature = Signature([Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=every[name]) for name in every])

    def initialise(self: Board, *arguments: object, **keywords: object) -> None:
        given = {**defaults, **signature.bind(self, *arguments, **keywords).arguments}
        vars(self).update({name: value for name, value in given.items() if "_pin" in name})
        self._attach(given["resolution"], given["colour"], given["h_flip"], given["v_flip"])

    vars(initialise)["__signature__"] = signature
    return initialise
