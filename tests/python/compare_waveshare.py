"""Runs Waveshare's own code beside the stand-in: compare_waveshare.py CHECKOUT [MODULE...]

Names, constants and buffers must be equal. Each showing call gets a changed buffer on both sides. The maker's code must
then leave in the controller's RAM what its own getbuffer and display leave there for the picture on epdfs's glass.
"""

from __future__ import annotations

import importlib.util
import inspect
import logging
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any
from unittest import mock

from PIL import Image

import support
from controller import RESET, Command, Ram, shown
from support import BLACK, GREYS, WHITE, glass, in_makers_greys, photograph, plane, speckles

Epd = Any

# Where the maker's bytes cannot be compared in this way, and why.
EXCUSED = {
    "epd2in7b.Clear": "it also sets black beneath the red, which hides it",
    "epd2in9b_V4.display_Base_color": "it also sets black beneath the red, which hides it",
    "epd7in5b_V2.display_Base_color": "it also sets black beneath the red, which hides it",
    "epd3in97.display_Partial": "it counts rows from the other end than display does; epdfs goes by the arguments",
    "epd4in2.EPD_4IN2_PartialDisplay": "it raises TypeError under Python 3",
}
# These send the bits of a partial refresh inverted, and set a waveform or a polarity that turns them back.
INVERTING = {"epd2in13d", "epd2in9d", "epd7in5_V2", "epd7in5_V2_old"}
# This one leaves the three-colour mode, after which the second plane is the black one.
LEAVING_COLOUR = {"epd7in5b_V2"}


def load_makers(path: Path) -> ModuleType:
    config = mock.MagicMock(RST_PIN=17, DC_PIN=25, BUSY_PIN=24, CS_PIN=8, CS_M_PIN=8, CS_S_PIN=7)
    config.configure_mock(EPD_RST_PIN=17, EPD_DC_PIN=25, EPD_BUSY_PIN=24, EPD_PWR_PIN=18)
    config.configure_mock(EPD_CS_M_PIN=8, EPD_CS_S_PIN=7, delay_ms=lambda _: None, module_init=lambda *_, **__: 0)
    fakes = {"epdconfig": config, "maker": SimpleNamespace(epdconfig=config), "RPi": config, "RPi.GPIO": config}
    spec = importlib.util.spec_from_file_location(f"maker.{path.stem}", path)
    module = importlib.util.module_from_spec(spec)
    with mock.patch.dict(sys.modules, fakes):
        spec.loader.exec_module(module)
    module.time, module.print = mock.Mock(), lambda *_: None
    return module


def wiretapped(module: ModuleType) -> tuple[Epd, list[Command]]:
    """Returns the maker's EPD, and the list to which it sends."""
    epd, wire = module.EPD(), []

    def send(numbers: int | list[int], *_length: int) -> None:
        wire[-1].data.extend(int(number) & 0xFF for number in (numbers if hasattr(numbers, "__len__") else [numbers]))

    def command_to(chip: str) -> Callable[[int], None]:
        def command(opcode: int) -> None:
            # These two are told apart by their pins, and get their halves in turn.
            half = str(sum(sent.opcode == 0x10 for sent in wire) % 2) if hasattr(epd, "CS_ALL") else ""
            data = bytearray()
            wire.extend(Command(one + half, opcode, data) for one in (("_m", "_s") if chip == "_all" else [chip]))

        return command

    for name in dir(epd):
        if match := re.fullmatch("send_?command(.*)", name.lower()):
            setattr(epd, name, command_to(match[1]))
        elif re.match("send_?data", name.lower()):
            setattr(epd, name, send)
        elif "busy" in name.lower() and callable(getattr(epd, name)):
            setattr(epd, name, lambda: None)
        elif name.lower() == "reset":
            setattr(epd, name, lambda: wire.append(Command("", RESET, bytearray())))
    module.epdconfig.spi_writebyte = module.epdconfig.spi_writebyte2 = send
    return epd, wire


def parameters(call: Callable[..., object]) -> list[str]:
    return list(inspect.signature(call).parameters)


def initialise(epd: Epd, kind: str) -> None:
    """Calls the init that the maker's examples call before a call of that kind."""
    inits = {name.lower(): getattr(epd, name) for name in dir(epd) if "init" in name.lower() and name[0] != "_"}
    init = next((call for name, call in inits.items() if kind and kind in name), inits["init"])
    init(*(epd.lut_full_update if name == "lut" else 0 for name in parameters(init)))


def interface(epd: Epd) -> dict[str, object]:
    values = {name: getattr(epd, name) for name in dir(epd) if name[0] != "_"}
    kinds = {name: str(inspect.signature(v)) if callable(v) else v for name, v in values.items()}
    return {name: "a table" if isinstance(kind, list) else kind for name, kind in kinds.items()}


class Comparison:
    """Of one module."""

    def __init__(self, path: Path) -> None:
        self.name = path.stem
        self.module, self.ours = load_makers(path), support.waveshare(path.stem, "fullevery=0")
        self.maker, self.size = self.module.EPD(), glass().size
        self.display = "display" if hasattr(self.maker, "display") else "display_1Gray"
        self.planes = len(parameters(getattr(self.maker, self.display)))
        self.inks = support.panel_inks()

    def cases(self) -> Iterator[tuple[str, str, Callable[[], bool]]]:
        yield "interfaces", "EPD", lambda: interface(self.maker) == interface(self.ours)
        for name in {"getbuffer", "getbuffer_4Gray"} & set(dir(self.maker)):
            for size in {self.size, self.size[::-1]}:
                for mode in ("1", "RGB"):
                    yield "buffers", f"{name} {mode} {size}", lambda a=(name, size, mode): self.packs_alike(*a)
        if hasattr(self.maker, "getbuffer_Part"):
            part = photograph((21, 9)), 21, 9
            yield (
                "buffers",
                "getbuffer_Part",
                lambda: self.maker.getbuffer_Part(*part) == self.ours.getbuffer_Part(*part),
            )
        for name in dir(self.maker):
            if re.match("display|clear|.*PartialDisplay", name, re.IGNORECASE):
                yield "calls", name, lambda name=name: self.shows_alike(name)

    def packs_alike(self, name: str, size: support.Size, mode: str) -> bool:
        picture = photograph(size)
        picture.paste(speckles((64, 64), [*self.inks, (0x80,) * 3, (0xC0,) * 3]))
        buffers = [getattr(epd, name)(picture.convert(mode)) for epd in (self.maker, self.ours)]
        return isinstance(buffers[1], type(buffers[0])) and [b & 0xFF for b in buffers[0]] == list(buffers[1])

    def buffers(self, picture: Image.Image, kind: str) -> list[list[int]]:
        if kind == "4gray":
            return [self.maker.getbuffer_4Gray(in_makers_greys(picture))]
        if picture.height > picture.width:  # epd2in13_V2 would turn an upright one by half
            picture = picture.rotate(-90, expand=True)
        pictures = [picture] if self.planes == 1 else [plane(picture, BLACK), plane(picture, self.inks[2])]
        return [list(self.maker.getbuffer(picture)) for picture in pictures]

    def arguments(self, name: str, kind: str) -> list[object]:
        inks = {"4gray": GREYS, "part": [BLACK, WHITE]}.get(kind, self.inks)
        stride = len((buffers := self.buffers(speckles(self.size, inks, 2), kind))[0]) // self.size[1]
        changed = [buffer[3 * stride :] + buffer[: 3 * stride] for buffer in buffers]
        colour = {2: 0x0F, 3: 0x0F, 4: 0xB4}.get(len(self.inks), 0x35)
        values = {"xstart": 16, "ystart": 9, "xend": 64, "yend": 50, "color": colour, "mode": 0, "num": 3}
        values["oldimage"] = list(changed[0])
        keys = [parameter.lower().replace("_", "") for parameter in parameters(getattr(self.maker, name))]
        return [values[key] if key in values else changed.pop(0) for key in keys]

    def shows_alike(self, name: str) -> bool:
        kind = next((kind for kind in ("4gray", "fast", "part") if kind in name.lower()), "")
        kind = "" if "Base" in name and kind == "part" else kind
        first, arguments = speckles(self.size, [BLACK, WHITE]), self.arguments(name, kind)

        def run(epd: Epd, name: str, arguments: list[object], first_shown: Callable[[], object]) -> None:
            initialise(epd, "")
            self.call(epd, self.display, self.buffers(first, ""))
            if kind:
                initialise(epd, kind)
            first_shown()
            self.call(epd, name, arguments)

        def on_wire(name: str, arguments: list[object]) -> tuple[int, Ram]:
            (epd, wire), before = wiretapped(self.module), []
            run(epd, name, arguments, lambda: before.extend(wire))
            if kind == "part":
                wire[len(before) :] = map(self.as_in_a_full_refresh, wire[len(before) :])
            refreshes, ram = shown(wire, self.size)
            return refreshes - shown(before, self.size)[0], ram

        before = []
        run(self.ours, name, arguments, lambda: before.append(support.status()["refreshes"]))
        refreshes, got = on_wire(name, arguments)
        if (refreshes > 0) != (support.status()["refreshes"] != before[0]):
            return False
        reference = name if kind == "4gray" else self.display
        epd, wire = wiretapped(self.module)
        initialise(epd, kind if kind == "4gray" else "")
        self.call(epd, reference, self.buffers(glass(), kind))
        want = shown(wire, self.size)[1]
        whole = kind == "4gray" or (self.planes == 2 and kind != "part")
        newest = next(opcode for opcode in (0x24, 0x13, 0x10) if any(key[1] == opcode for key in want))
        newest = 0x10 if self.name in LEAVING_COLOUR else newest
        return all(self.same(got.get(key, {}), want[key]) for key in want if whole or key[1] == newest)

    def as_in_a_full_refresh(self, command: Command) -> Command:
        if command.opcode == 0x13 and self.name in INVERTING:
            return command._replace(data=bytearray(byte ^ 0xFF for byte in command.data))
        if command.opcode == 0x13 and self.name in LEAVING_COLOUR:
            return command._replace(opcode=0x10)
        return command

    def same(self, got: dict[tuple[int, int], int], want: dict[tuple[int, int], int]) -> bool:
        """Leaves out the ends of rows that do not fill their last byte."""
        stride, width = 1 + max(x for x, _ in want), self.size[0]
        end = stride * width // (width + -width % 8)
        return all(got.get(at) == byte for at, byte in want.items() if at[0] < end)

    @staticmethod
    def call(epd: Epd, name: str, arguments: list[object]) -> None:
        getattr(epd, name)(*(list(value) if isinstance(value, list) else value for value in arguments))
        if hasattr(epd, "refresh") and name != "Clear":  # epd3in52 only loads
            epd.refresh()


def main(checkout: str, *only: str) -> int:
    logging.disable()
    paths = {path.stem: path for path in sorted(Path(checkout).glob("**/python/lib/**/epd[0-9]*.py"))}
    tally = Counter()
    for module in only or sorted(paths):
        for group, case, is_alike in Comparison(paths[module]).cases():
            try:
                outcome = "alike" if is_alike() else "unlike"
            except Exception as error:
                outcome = "unlike"
                case += f" ({error!r})"
            excuse = EXCUSED.get(f"{module}.{case.split()[0]}")
            if outcome == "unlike":
                print(f"{module}.{case}: {excuse or 'UNLIKE'}", flush=True)
            tally[group, "excused" if excuse and outcome == "unlike" else outcome] += 1
    print(*(f"{count} {group} {outcome}" for (group, outcome), count in sorted(tally.items())), sep=", ")
    return any(outcome == "unlike" for _, outcome in tally)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
