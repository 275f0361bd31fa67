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


def _calls_by_name(paragraph: dict[str, list[str]]) -> dict[str, Call]:
    calls = (_read_call(f"{word}>{action}", {}) for action, words in paragraph.items() for word in words)
    return {call.name: call for call in calls}


def _with_former_calls(calls: list[Call], copy: str) -> list[Call]:
    """Adds the calls that an older copy has and today's module lacks, or has with more or fewer parameters."""
    by_name, former = {call.name: call for call in calls}, _calls_by_name(_FORMER_CALLS)
    for name, parameters in re.findall(r"def (\w+)\(self\b([^)]*)\)", copy):
        count = len(_names(parameters))
        is_current = name in by_name and len(by_name[name].arguments()) == count
        if not is_current and name in former and len(former[name].arguments()) == count:
            by_name[name] = former[name]._replace(parameters=former[name].parameters + "=None" * ("=" in parameters))
    return list(by_name.values())


def facts_of(name: str, copy: str = "") -> Facts:
    """The copy is the source of the program's own module of that name."""
    word, paragraph = _MODULES[FORMER_NAMES.get(name, name)]
    width, height = word.partition("=")[2].split("x")
    usual = _calls_by_name(_USUAL_CALLS)
    return Facts(
        name,
        (int(width), int(height)),
        paragraph["layout"][0],
        paragraph.get("quirks", []),
        paragraph.get("values", []),
        paragraph.get("waveforms", []),
        _with_former_calls([_read_call(word, usual) for word in paragraph["calls"]], copy),
    )
