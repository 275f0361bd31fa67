"""The import hook. Every program pays for this file, so it imports nothing that is not loaded already."""

import sys


class Hook:
    """Hands the imports that may be of the makers' libraries to the finder."""

    @staticmethod
    def find_spec(name: str, path: "list[str] | None" = None, target: object = None) -> object:
        parts = name.split(".")
        last = parts[-1]
        is_model = last.startswith("epd") and last[3:4].isdigit()
        if not (is_model or last in ("waveshare_epd", "epdconfig") or "inky" in parts[-2:]):
            return None
        if sys.version_info < (3, 9):  # noqa: UP036
            raise ImportError("the python.zip of epdfs needs Python 3.9 or later", name=name)
        from . import finder

        return finder.find_spec(name, path)


def install() -> None:
    if not any(finder is Hook for finder in sys.meta_path):  # type: ignore[comparison-overlap]
        sys.meta_path.insert(0, Hook)  # type: ignore[arg-type]  # to name ModuleSpec would be to import it


def import_again(name: str) -> None:
    """Replaces a module that is being imported with the hook's answer."""
    install()
    del sys.modules[name]
    __import__(name)
