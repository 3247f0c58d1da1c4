"""ATS's retry of a failed step, which MODFLOW's library offers only under the names of its own modules."""

import ctypes
from contextlib import suppress

from .library import exported

NO_RETRY = (
    "This build of MODFLOW does not export what ATS needs to retry a step from outside, so a step that fails "
    "will end the run. Use conda-forge's build, or a first step and a dtmax that are short enough."
)


class Retry:
    def __init__(self, library: ctypes.CDLL) -> None:
        """Raises LookupError if the build lacks a name."""
        self._retry = library[exported(library, "mf6coremodule", "sim_step_retry")]
        self._has_failed, self._retries = (
            ctypes.c_int.in_dll(library, exported(library, "simvariablesmodule", name))
            for name in ("laststepfailed", "ifailedstepretry")
        )

    def reset(self) -> None:
        """Before each new step."""
        self._retries.value = 0

    def shorten_step(self) -> bool:
        """False if ATS allows no shorter step. Otherwise each model goes back when it next starts solving."""
        has_given_up = ctypes.c_int()
        self._has_failed.value = 1
        self._retry(ctypes.byref(has_given_up))
        self._retries.value += 1
        return not has_given_up.value


def find_retry(library: ctypes.CDLL, can_follow_series: bool) -> tuple[Retry | None, list[str]]:
    """Also returns any notes. A shorter step needs its time series worked out again."""
    with suppress(LookupError):
        if can_follow_series:
            return Retry(library), []
    return None, [NO_RETRY]
