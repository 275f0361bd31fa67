"""Stand-ins for Waveshare's and Pimoroni's libraries, which draw on an epdfs panel."""

import os

ROOT = os.path.dirname(__file__)


def read_member(name: str) -> bytes:
    """Returns a data file of this package."""
    content: bytes = __spec__.loader.get_data(os.path.join(ROOT, name))  # type: ignore[union-attr]
    return content
