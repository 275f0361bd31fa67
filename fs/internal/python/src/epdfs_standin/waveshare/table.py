"""Reads modules.txt, which explains its own format."""

from __future__ import annotations

from typing import NamedTuple

from .. import read_member


class Call(NamedTuple):
    """A method of EPD."""

    name: str
    parameters: str  # as in a def, without self
    action: str  # a method of Driver
    mode: str  # its first argument, if not empty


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


_USUAL_CALLS, *_PARAGRAPHS = _read_paragraphs()
_MODULES = {word.partition("=")[0]: (word, paragraph) for paragraph in _PARAGRAPHS for word in paragraph["modules"]}
NAMES = [*_MODULES, "epdconfig"]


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


def facts_of(name: str) -> Facts:
    word, paragraph = _MODULES[name]
    width, height = word.partition("=")[2].split("x")
    usual = [_read_call(f"{word}>{action}", {}) for action, words in _USUAL_CALLS.items() for word in words]
    by_name = {call.name: call for call in usual}
    return Facts(
        name,
        (int(width), int(height)),
        paragraph["layout"][0],
        paragraph.get("quirks", []),
        paragraph.get("values", []),
        paragraph.get("waveforms", []),
        [_read_call(word, by_name) for word in paragraph["calls"]],
    )
