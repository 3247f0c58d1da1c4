"""The `estavelle` command."""

import os
import subprocess
import sys

from .command import cli_command
from .errors import ServerError


def main() -> int:
    try:
        command = [*cli_command(), *sys.argv[1:]]
    except ServerError as error:
        print(error, file=sys.stderr)
        return 1
    if os.name == "nt":
        return subprocess.call(command)
    os.execvp(command[0], command)  # Node takes over this process, and so gets its signals.


if __name__ == "__main__":
    sys.exit(main())
