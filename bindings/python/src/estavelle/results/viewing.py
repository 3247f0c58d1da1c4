"""`estavelle view`, from Python."""

import atexit
import contextlib
import html
import os
import subprocess
import sys
from typing import Self

from .._client.command import cli_command
from ..errors import EstavelleError


class Viewer:
    """A page being served, until `close` or the end of this process. A notebook shows it in the cell."""

    def __init__(self, target: str | os.PathLike[str], options: list[str]) -> None:
        self._target = target  # A temporary folder lasts while this refers to it.
        self._process = subprocess.Popen(
            [*cli_command(), "view", "--end-with-stdin", *options, "--", os.fspath(target)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,  # The Ctrl-C that interrupts a notebook's cell does not reach it.
        )
        assert self._process.stdout
        self.url = self._process.stdout.readline().strip()
        if not self.url:
            raise EstavelleError("invalid_results", self._process.communicate()[1].strip())
        atexit.register(self.close)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Viewer at {self.url}>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe src="{html.escape(self.url)}" style="width: 100%; height: 720px; border: 0"></iframe>'
        )

    def wait(self) -> None:
        """Keeps a script, and so the page, alive until Ctrl-C."""
        print(f"The page is at {self.url}. Press Ctrl-C to go on.", file=sys.stderr)
        with self, contextlib.suppress(KeyboardInterrupt):
            self._process.wait()

    def close(self) -> None:
        atexit.unregister(self.close)
        with self._process:
            self._process.kill()


def view(target: str | os.PathLike[str], *, browser: bool | None = None, port: int | None = None) -> Viewer:
    """Serves the page of some results, or of a model file, on this machine, and returns at once.

    It opens a `browser` by default, except in a notebook. End a script with `view(folder).wait()`.
    """
    opens_browser = "ipykernel" not in sys.modules if browser is None else browser
    options = [] if opens_browser else ["--no-open"]
    return Viewer(target, options if port is None else [*options, f"--port={port}"])
