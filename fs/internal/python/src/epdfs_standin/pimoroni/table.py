"""The facts about Pimoroni's boards, from version 2.4.0 of its library."""

from __future__ import annotations

from typing import NamedTuple

VERSION = "2.4.0"


class Family(NamedTuple):
    """Boards whose inks are numbered alike."""

    colour: str  # the default of the parameter
    inks: str  # the class's constants, which number the pixels of a palette picture
    codes: str  # the inks as set_pixel and buf number them
    pure: str = ""  # DESATURATED_PALETTE
    measured: str = ""  # SATURATED_PALETTE


THREE_INKS = Family("black", "WHITE BLACK RED", "WHITE BLACK RED")
FOUR_INKS = Family(
    "red/yellow",
    inks="BLACK WHITE YELLOW RED",
    codes="BLACK WHITE YELLOW RED",
    pure="000000 ffffff ffff00 ff0000",
    measured="0d0d0d 474747 513e0a 2a0d0a",
)
SIX_INKS = Family(
    "multi",
    inks="BLACK WHITE YELLOW RED BLUE GREEN",
    codes="BLACK WHITE YELLOW RED BLUE BLUE GREEN",  # the glass has no 4, which is BLUE in a palette
    pure="000000 ffffff ffff00 ff0000 0000ff 00ff00 ffffff",
    measured="000000 a1a4a5 d0be47 9c484b 3d3b5e 3a5b46 ffffff",
)
SEVEN_INKS = Family(
    "multi",
    inks="BLACK WHITE GREEN BLUE RED YELLOW ORANGE CLEAN",
    codes="BLACK WHITE GREEN BLUE RED YELLOW ORANGE CLEAN",
    pure="000000 ffffff 00ff00 0000ff ff0000 ffff00 ff8c00 ffffff",
    measured="393039 ffffff 3a5b46 3d3b5e 9c484b d0be47 b16a49 ffffff",
)
_SEVEN_INKS_7IN3 = SEVEN_INKS._replace(measured="000000 d9f2ff 037c4c 1b2ec6 f55022 ffff44 ef792c ffffff")

# The modules that have a class Inky: its family, and its sizes with the default first.
DRIVERS = {
    "inky": (THREE_INKS, [(400, 300), (212, 104)]),
    "inky_ssd1608": (THREE_INKS, [(250, 122)]),
    "inky_ssd1683": (THREE_INKS, [(400, 300)]),
    "inky_jd79661": (FOUR_INKS, [(250, 122)]),
    "inky_jd79668": (FOUR_INKS, [(400, 300)]),
    "inky_ssd2683": (FOUR_INKS, [(400, 300)]),
    "inky_e640": (SIX_INKS, [(600, 400)]),
    "inky_e673": (SIX_INKS, [(800, 480)]),
    "inky_el133uf1": (SIX_INKS, [(1600, 1200)]),
    "inky_uc8159": (SEVEN_INKS, [(600, 448), (640, 400)]),
    "inky_ac073tc1a": (_SEVEN_INKS_7IN3, [(800, 480)]),
}
NAMES = [*DRIVERS, "auto", "eeprom", "mock", "phat", "what"]


class Variant(NamedTuple):
    """A board, as its EEPROM tells of it."""

    label: str
    model: str  # of epdfs
    size: tuple[int, int]
    colour: str
    driver: str  # MODULE.CLASS


_PHAT, _PHAT_SSD1608, _WHAT = "phat.InkyPHAT", "phat.InkyPHAT_SSD1608", "what.InkyWHAT"
_SSD1683, _UC8159 = "inky_ssd1683.Inky", "inky_uc8159.Inky"
_SPECTRA_7IN3 = ("inky_spectra_7in3", (800, 480), "spectra6", "inky_e673.Inky")
_SPECTRA_13IN3 = ("inky_spectra_13in3", (1600, 1200), "spectra6", "inky_el133uf1.Inky")

VARIANTS = {
    1: Variant("Red pHAT (High-Temp)", "inky_phat_red_ht", (212, 104), "red", _PHAT),
    2: Variant("Yellow wHAT", "inky_what_yellow", (400, 300), "yellow", _WHAT),
    3: Variant("Black wHAT", "inky_what", (400, 300), "black", _WHAT),
    4: Variant("Black pHAT", "inky_phat", (212, 104), "black", _PHAT),
    5: Variant("Yellow pHAT", "inky_phat_yellow", (212, 104), "yellow", _PHAT),
    6: Variant("Red wHAT", "inky_what_red", (400, 300), "red", _WHAT),
    7: Variant("Red wHAT (High-Temp)", "inky_what_red_ht", (400, 300), "red", _WHAT),
    8: Variant("Red wHAT", "inky_what_red_ht", (400, 300), "red", _WHAT),
    10: Variant("Black pHAT (SSD1608)", "inky_phat_ssd1608", (250, 122), "black", _PHAT_SSD1608),
    11: Variant("Red pHAT (SSD1608)", "inky_phat_ssd1608_red", (250, 122), "red", _PHAT_SSD1608),
    12: Variant("Yellow pHAT (SSD1608)", "inky_phat_ssd1608_yellow", (250, 122), "yellow", _PHAT_SSD1608),
    14: Variant("7-Colour (UC8159)", "inky_impression_5in7", (600, 448), "7colour", _UC8159),
    15: Variant("7-Colour 640x400 (UC8159)", "inky_impression_4in0", (640, 400), "7colour", _UC8159),
    16: Variant("7-Colour 640x400 (UC8159)", "inky_impression_4in0", (640, 400), "7colour", _UC8159),
    17: Variant("Black wHAT (SSD1683)", "inky_what_ssd1683", (400, 300), "black", _SSD1683),
    18: Variant("Red wHAT (SSD1683)", "inky_what_ssd1683_red", (400, 300), "red", _SSD1683),
    19: Variant("Yellow wHAT (SSD1683)", "inky_what_ssd1683_yellow", (400, 300), "yellow", _SSD1683),
    20: Variant("7-Colour 800x480 (AC073TC1A)", "inky_impression_7in3", (800, 480), "7colour", "inky_ac073tc1a.Inky"),
    21: Variant("Spectra 6 13.3 1600 x 1200 (EL133UF1)", *_SPECTRA_13IN3),
    22: Variant("Spectra 6 7.3 800 x 480 (E673)", *_SPECTRA_7IN3),
    23: Variant("Red/Yellow pHAT (JD79661)", "inky_phat_jd79661", (250, 122), "red/yellow", "inky_jd79661.Inky"),
    24: Variant("Red/Yellow wHAT (JD79668)", "inky_what_jd79668", (400, 300), "red/yellow", "inky_jd79668.Inky"),
    25: Variant("Spectra 6 4.0 600 x 400 (E640)", "inky_spectra_4in0", (600, 400), "spectra6", "inky_e640.Inky"),
    26: Variant("Spectra 6 7.3 800 x 480 (E673) AC", *_SPECTRA_7IN3),
    27: Variant("Spectra 6 13.3 1600 x 1200 (EL133UF1) AC", *_SPECTRA_13IN3),
    28: Variant("Red/Yellow wHAT (SSD2683)", "inky_what_ssd2683", (400, 300), "red/yellow", "inky_ssd2683.Inky"),
}
