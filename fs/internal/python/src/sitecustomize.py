"""Installs the import hook. Python runs this at its start, when python.zip is on PYTHONPATH."""

import sys

from epdfs_standin import hook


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


hook.install()
_run_hidden_sitecustomize()
