"""One thread at a time for matplotlib and for files: its settings and the warnings filters belong to the process."""

import base64
import contextlib
import threading
from collections.abc import Iterator

from matplotlib.figure import Figure

from noxcost_tools._formats.report import pictures

ALONE = threading.Lock()


@contextlib.contextmanager
def alone() -> Iterator[None]:
    with ALONE, pictures.drawing():
        yield


def picture(figure: Figure) -> str:
    """For an image's `src`. The content security policy would strip an inline SVG of matplotlib's styles."""
    return f"data:image/png;base64,{base64.b64encode(pictures.png(figure)).decode()}"
