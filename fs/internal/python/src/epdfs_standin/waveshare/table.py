"""Reads modules.txt, which explains its own format."""

from __future__ import annotations

import re
from typing import NamedTuple

from .. import read_member


class Call(NamedTuple):
    """A method of EPD."""

    name: str
    parameters: str  # as in a def, without self
    action: str  # a method of Driver
    mode: str  # its first argument, if not empty

    def arguments(self) -> list[str]:
        return _names(self.parameters)


class Facts(NamedTuple):
    """What sets one module apart."""

    name: str
    size: tuple[int, int]
    layout: str
    quirks: list[str]
    values: list[str]
    waveforms: list[str]
    calls: list[Call]


def _read_paragraphs() -> list[dict[str, list[str]]]:
    paragraphs = []
    for text in read_member("waveshare/modules.txt").decode().split("\n\n"):
        paragraph: dict[str, list[str]] = {}
        for line in text.splitlines():
            if line and not line.startswith("#"):
                key, *words = line.split()
                paragraph.setdefault(key, []).extend(words)
        if paragraph:
            paragraphs.append(paragraph)
    return paragraphs


_USUAL_CALLS, _FORMER_CALLS, *_PARAGRAPHS = _read_paragraphs()
_MODULES = {word.partition("=")[0]: (word, paragraph) for paragraph in _PARAGRAPHS for word in paragraph["modules"]}
NAMES = [*_MODULES, "epdconfig"]
FORMER_NAMES = dict(word.split("=") for paragraph in _PARAGRAPHS for word in paragraph.get("formerly", []))


def _names(parameters: str) -> list[str]:
    return [parameter.partition("=")[0].strip() for parameter in parameters.split(",") if parameter.strip()]


def _read_call(word: str, usual: dict[str, Call]) -> Call:
    signature, _, action = word.partition(">")
    name, bracket, parameters = signature.rstrip(")").partition("(")
    call = usual.get(name, Call(name, "", "", ""))
    if bracket:
        call = call._replace(parameters=parameters)
    if action:
        action, _, mode = action.partition(":")
        call = call._replace(action=action, mode=mode)
    return call


def _read_calls(paragraph: dict[str, list[str]]) -> list[Call]:
    return [_read_call(f"{word}>{action}", {}) for action, words in paragraph.items() for word in words]


def _with_former_calls(calls: list[Call], copy: str) -> list[Call]:
    """Adds the calls that a copy has and today's module lacks, or has with more or fewer parameters."""
    by_name = {call.name: call for call in calls}
    known = {(call.name, len(call.arguments())): call for call in _read_calls(_FORMER_CALLS) + calls}
    for name, parameters in re.findall(r"def (\w+)\(self\b([^)]*)\)", copy):
        call = known.get((name, len(_names(parameters))))
        if call and call not in calls:
            by_name[name] = call._replace(parameters=call.parameters + "=None" * ("=" in parameters))
    return list(by_name.values())


def facts_of(name: str, copy: str = "") -> Facts:
    """The copy is the source of the program's own module of that name."""
    word, paragraph = _MODULES[FORMER_NAMES.get(name, name)]
    width, height = word.partition("=")[2].split("x")
    usual = {call.name: call for call in _read_calls(_USUAL_CALLS)}
    return Facts(
        name,
        (int(width), int(height)),
        paragraph["layout"][0],
        paragraph.get("quirks", []),
        paragraph.get("values", []) + ["FULL_UPDATE=0", "PART_UPDATE=1"] * ("PART_UPDATE" in copy),
        paragraph.get("waveforms", []),
        _with_former_calls([_read_call(word, usual) for word in paragraph["calls"]], copy),
    )
