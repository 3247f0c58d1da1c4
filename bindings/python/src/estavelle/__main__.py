"""The `estavelle` command."""

import os
import subprocess
import sys

from ._client.command import cli_command
from .errors import ServerError

COUPLE_HELP = """
Only in the Python package:
  couple [options] <model> <simulation>  run a model together with a MODFLOW 6 simulation"""


def main() -> int:
    if sys.argv[1:2] == ["couple"]:
        from .coupling.command import main as couple

        return couple(sys.argv[2:])
    try:
        command = [*cli_command(), *sys.argv[1:]]
    except ServerError as error:
        print(error, file=sys.stderr)
        return 1
    if sys.argv[1:] in ([], ["-h"], ["--help"], ["help"]):
        status = subprocess.call(command)
        print(COUPLE_HELP, file=sys.stderr if status else sys.stdout)
        return status
    if os.name == "nt":
        return subprocess.call(command)
    os.execvp(command[0], command)  # Node takes over this process, and so gets its signals.


if __name__ == "__main__":
    sys.exit(main())
