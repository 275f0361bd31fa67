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


class Library:
    """The loader of one library's modules, and the folder in which pkgutil lists them."""

    def __init__(self, name: str, source: str) -> None:
        self.folder = os.path.join(os.path.dirname(ROOT), name)
        self.source = f"{__package__}.{source}"

    def names(self) -> list[str]:
        return sorted(import_module(f"{self.source}.table").NAMES)

    def module_spec(self, name: str) -> ModuleSpec:
        return self._spec(name, name.rpartition(".")[2])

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
        return self.module_spec(name) if name.rpartition(".")[2] in self.names() else None

    def iter_modules(self, prefix: str = "") -> Iterator[tuple[str, bool]]:
        return ((prefix + name, False) for name in self.names())

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        modules = import_module(f"{self.source}.modules")
        if hasattr(module, "__path__"):
            modules.fill_package(module)
        else:
            modules.fill_module(module, module.__name__.rpartition(".")[2])


LIBRARIES = {WAVESHARE: Library(WAVESHARE, "waveshare"), INKY: Library(INKY, "pimoroni")}


def find_spec(name: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """Returns the stand-in for a module, or None to leave it to Python."""
    for library in LIBRARIES.values():
        if path and library.folder in path:
            return library.find_spec(name)
    parent, _, last = name.rpartition(".")
    found = PathFinder.find_spec(name, path)
    if last in LIBRARIES:
        copy = list(found.submodule_search_locations or []) if found else []
        if found and not copy:
            return None  # a plain module, where both libraries are packages
        if last == INKY and parent and not _holds_inky(copy):
            return None
        return LIBRARIES[last].package_spec(name, copy)
    waveshare = LIBRARIES[WAVESHARE]
    if last not in waveshare.names():
        return None
    is_library = _holds_waveshare(os.path.dirname(found.origin)) if found and found.origin else not parent
    return waveshare.module_spec(name) if is_library else None


def _modules_in(folder: str) -> set[str]:
    try:
        return {name.partition(".")[0] for name in os.listdir(folder)}
    except OSError:
        return set()


def _holds_inky(folders: Sequence[str]) -> bool:
    marks = set(LIBRARIES[INKY].names()) - {"inky", "mock"}  # anyone's package may have these two
    return any(marks & _modules_in(folder) for folder in folders)


def _holds_waveshare(folder: str) -> bool:
    """Loose modules are Waveshare's where epdconfig lies beside that of a model."""
    modules = _modules_in(folder) & set(LIBRARIES[WAVESHARE].names())
    return os.path.basename(folder) == WAVESHARE or ("epdconfig" in modules and len(modules) > 1)
