"""Installs the import hook. Python runs this at its start, when python.zip is on PYTHONPATH.

Every program pays for this file, so it imports nothing that is not loaded already.
"""

import sys


class _Hook:
    """Hands the imports that may be of the makers' libraries to the finder."""

    @staticmethod
    def find_spec(name: str, path: "list[str] | None" = None, target: object = None) -> object:
        parts = name.split(".")
        last = parts[-1]
        is_model = last.startswith("epd") and last[3:4].isdigit()
        if is_model or last in ("waveshare_epd", "epdconfig") or "inky" in parts[-2:]:
            from epdfs_standin import finder

            return finder.find_spec(name, path)
        return None


def _run_hidden_sitecustomize() -> None:
    """Imports the sitecustomize that Python would have found without this one."""
    archive = __file__.rpartition("/")[0]
    places = [index for index, entry in enumerate(sys.path) if entry == archive]
    if not places:
        return
    ours = sys.modules.pop(__name__)
    del sys.path[places[0]]
    try:
        __import__(__name__)
    except ImportError as error:
        if error.name != __name__:
            raise
    finally:
        sys.path.insert(places[0], archive)
        sys.modules.setdefault(__name__, ours)


sys.meta_path.insert(0, _Hook)  # type: ignore[arg-type]  # to name ModuleSpec would be to import it
_run_hidden_sitecustomize()
