"""Decides which imports are of the makers' libraries, and answers them.

A name alone does not tell: programs call their own wrappers inky.py or epd7in5_V2.py.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from . import ROOT

WAVESHARE, INKY = "waveshare_epd", "inky"
_ARCHIVE = os.path.dirname(ROOT)
# What only Waveshare's own modules define.
_WAVESHARE_MARKS = ("def send_command", "def SendCommand", "def spi_writebyte")


class Library:
    """The loader of one library's modules, and the folder in which pkgutil lists them."""

    def __init__(self, name: str, source: str) -> None:
        self.folder = os.path.join(_ARCHIVE, name)
        self.source = f"epdfs_standin.{source}"

    def names(self) -> list[str]:
        return sorted(import_module(f"{self.source}.table").NAMES)

    def serves(self, stem: str, copy: ModuleSpec | None) -> bool:
        former = getattr(import_module(f"{self.source}.table"), "FORMER_NAMES", ())
        return stem in self.names() or (stem in former and copy is not None)

    def module_spec(self, name: str, copy: ModuleSpec | None) -> ModuleSpec:
        spec = self._spec(name, name.rpartition(".")[2])
        spec.loader_state = copy
        return spec

    def package_spec(self, name: str, copy: Sequence[str]) -> ModuleSpec:
        """What a program has added to its copy of the package stays importable."""
        spec = self._spec(name, "__init__")
        spec.submodule_search_locations = [self.folder, *copy]
        sys.path_importer_cache[self.folder] = self
        return spec

    def _spec(self, name: str, stem: str) -> ModuleSpec:
        spec = ModuleSpec(name, self, origin=os.path.join(self.folder, stem + ".py"))  # type: ignore[arg-type]
        spec.has_location = True
        return spec

    def find_spec(self, name: str, target: ModuleType | None = None) -> ModuleSpec | None:
        return self.module_spec(name, None) if self.serves(name.rpartition(".")[2], None) else None

    def iter_modules(self, prefix: str = "") -> Iterator[tuple[str, bool]]:
        return ((prefix + name, False) for name in self.names())

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        modules = import_module(f"{self.source}.modules")
        if hasattr(module, "__path__"):
            modules.fill_package(module)
        else:
            copy = module.__spec__.loader_state if module.__spec__ else None
            modules.fill_module(module, module.__name__.rpartition(".")[2], _source_of(copy))


LIBRARIES = {WAVESHARE: Library(WAVESHARE, "waveshare"), INKY: Library(INKY, "pimoroni")}


def find_spec(name: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """Returns the stand-in for a module, or None to leave it to Python."""
    parent, _, stem = name.rpartition(".")
    places = sys.path if path is None else path
    found = PathFinder.find_spec(name, [place for place in places if not str(place).startswith(_ARCHIVE)])
    for library in LIBRARIES.values():
        if library.folder in (path or ()):
            return library.module_spec(name, found) if library.serves(stem, found) else None
    if stem in LIBRARIES:
        copy = list(found.submodule_search_locations or []) if found else []
        if found and not copy:
            return None  # a plain module, where both libraries are packages
        if stem == INKY and not _is_inky(copy, is_nested=bool(parent)):
            return None
        return LIBRARIES[stem].package_spec(name, copy)
    waveshare = LIBRARIES[WAVESHARE]
    if waveshare.serves(stem, found) and (_is_waveshares(found) if found else not parent):
        return waveshare.module_spec(name, found)
    return None


def _source_of(module: ModuleSpec | None) -> str:
    """The program's copy is read, and never run: it would take the pins."""
    try:
        with open(module.origin or "" if module else "", encoding="latin-1") as file:
            return file.read()
    except OSError:
        return ""


def _modules_in(folder: str) -> set[str]:
    try:
        return {name[: -len(".py")] for name in os.listdir(folder) if name.endswith(".py")} - {"__init__"}
    except OSError:
        return set()


def _is_inky(folders: Sequence[str], is_nested: bool) -> bool:
    """A package with modules of its own, and none of the library's, is somebody else's."""
    modules = {module for folder in folders for module in _modules_in(folder)}
    marks = set(LIBRARIES[INKY].names()) - {"mock"}
    if is_nested:
        return bool(modules & (marks - {"inky"}))  # as lib/inky/inky.py is often a wrapper
    return not modules or bool(modules & marks)


def _is_waveshares(module: ModuleSpec) -> bool:
    """A module outside the package is Waveshare's if it uses the wires, or epdconfig lies beside that of a model."""
    if not module.origin:
        return False
    folder, source = os.path.dirname(module.origin), _source_of(module)
    beside = {stem for stem in _modules_in(folder) if LIBRARIES[WAVESHARE].serves(stem, module)}
    is_whole_copy = os.path.basename(folder) == WAVESHARE or ("epdconfig" in beside and len(beside) > 1)
    return is_whole_copy or any(mark in source for mark in _WAVESHARE_MARKS)
