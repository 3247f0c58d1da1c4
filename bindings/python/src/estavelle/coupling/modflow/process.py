"""MODFLOW in a child process, since it ends its process on bad input and keeps its state in globals."""

import contextlib
import os
import pickle
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from ...errors import EstavelleError

SCREEN_OUTPUT = "mfsim.stdout"
SECONDS_TO_FLUSH = 10
LONGEST_QUOTE = 2000


class ModflowProcess:
    def __init__(self) -> None:
        self._screen: Path | None = None
        self._is_busy = True
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        # In a session of its own, so that Ctrl-C reaches only the process that decides what to do.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(str(Path(p).absolute()) for p in sys.path)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            start_new_session=True,
        )

    def work_in(self, folder: Path) -> None:
        self._screen = folder / SCREEN_OUTPUT
        self._screen.unlink(missing_ok=True)

    def call(self, method: str, *arguments: object) -> Any:
        """Calls a method of the child's `Simulation`."""
        assert self._process.stdin and self._process.stdout
        self._is_busy = True
        try:
            pickle.dump((method, arguments), self._process.stdin)
            self._process.stdin.flush()
            reply = pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            raise self._last_words(self._process.wait()) from None
        self._is_busy = False
        if isinstance(reply, EstavelleError):
            raise reply
        return reply

    def close(self) -> None:
        """An idle child is given time to write out its files."""
        if self._log.closed:
            return
        with contextlib.suppress(subprocess.TimeoutExpired, OSError):
            self._process.communicate(timeout=0 if self._is_busy else SECONDS_TO_FLUSH)
        with contextlib.suppress(OSError), self._process:
            self._process.kill()
        self._log.close()

    def _last_words(self, status: int) -> EstavelleError:
        screen = self._screen.read_text(errors="replace") if self._screen and self._screen.exists() else ""
        self._log.seek(0)
        log = self._log.read().decode(errors="replace")
        if report := re.search(r"(?s)ERROR REPORT:(.*)", screen):
            reason = re.sub(r"\n\s*\n", "\n", report[1]).rstrip()[:LONGEST_QUOTE]
            return EstavelleError("invalid_model", f"MODFLOW refused its input:{reason}")
        ending = (screen[-LONGEST_QUOTE // 4 :] + log[-LONGEST_QUOTE:]).strip()
        return EstavelleError(
            "matrix_failed",
            f"MODFLOW's process ended with status {status}. Check that the simulation runs by itself with "
            f"mf6. Its last output was:\n{ending}",
        )
