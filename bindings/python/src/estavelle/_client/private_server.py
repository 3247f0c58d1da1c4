"""A server for one client, which ends when that client's process does."""

import os
import subprocess
import tempfile
import threading
import weakref
from pathlib import Path

from zmq.auth.certs import create_certificates

from ..errors import ServerError
from ..keys import Keys
from .command import cli_command
from .connection import Connection

OPTIONS = ["--exit-with-stdin", "--any-file", "--max-message-mb", "2000"]
GREETING = b"listening on "
HAS_UNIX_SOCKETS = os.name != "nt"
LONGEST_SOCKET_FOLDER = 70
"""Characters. The whole path of a Unix socket must fit in about 100."""

_running: "weakref.WeakSet[PrivateServer]" = weakref.WeakSet()
_starting = threading.Lock()


class PrivateServer(Connection):
    """The server exits when its standard input closes, which the system does however this process ends."""

    def __init__(self) -> None:
        command = cli_command()
        super().__init__()
        self.folder = Path.cwd()
        """Relative paths in a model given as a dict start here."""
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._process: subprocess.Popen[bytes] | None = None
        too_long = HAS_UNIX_SOCKETS and len(os.fsencode(tempfile.gettempdir())) > LONGEST_SOCKET_FOLDER
        try:
            # Only this user can enter the folder. With it gone nobody can connect, and a kill leaves no file.
            with tempfile.TemporaryDirectory(prefix="estavelle-", dir="/tmp" if too_long else None) as folder:
                self._socket.connect(self._start([*command, "serve", *OPTIONS, *self._door(folder)]))
                self.request({"method": "hello"})
        except BaseException:
            self.close()
            raise

    def is_idle(self) -> bool:
        return self._process is not None and self._process.poll() is None and not self.interrupted

    def kill(self) -> None:
        """May be called from any thread. A request that is waiting then fails."""
        if self._process:
            self._process.kill()
            self._process.wait()

    def close(self) -> None:
        super().close()
        if self._process:
            with self._process:
                self.kill()
        self._log.close()

    def _door(self, folder: str) -> list[str]:
        """Options for an endpoint that admits this client alone."""
        if HAS_UNIX_SOCKETS:
            return ["--bind", f"ipc://{folder}/s"]
        server_public, server_secret = create_certificates(folder, "server")
        client_public, client_secret = create_certificates(folder, "client")
        Keys(server_public, client_secret).apply(self._socket)
        return ["--bind", "tcp://127.0.0.1:*", "--key", server_secret, "--allow", client_public]

    def _start(self, command: list[str]) -> str:
        """Returns the endpoint."""
        try:
            with _starting:
                # In a session of its own, the Ctrl-C that interrupts a notebook's cell does not reach it.
                self._process = subprocess.Popen(
                    command,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._log,
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                )
                _running.add(self)
        except OSError as error:
            raise ServerError("server_failed", f"Node could not be started: {error}.") from None
        assert self._process.stdout
        for line in self._process.stdout:
            if line.startswith(GREETING):
                return os.fsdecode(line.removeprefix(GREETING).strip())
        raise self._failure("did not start.")

    def _check(self) -> None:
        if self._process and (status := self._process.poll()) is not None:
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            raise self._failure(f"{how}, and its model is lost. Call initialize to start again.")

    def _failure(self, what: str) -> ServerError:
        self._log.seek(0)
        last_words = self._log.read()[-2000:].decode(errors="replace")
        self.close()
        return ServerError("server_failed", f"The solver's process {what}\n{last_words}".strip())

    def _disown(self) -> None:
        """In a forked child, whose copy of the pipe would keep the server alive after the parent."""
        if self._process and self._process.stdin:
            self._process.stdin.close()
            self._process.returncode = 0  # It is not this process's to wait for.
        self._process = None


def _after_fork_in_child() -> None:
    _starting.release()
    for server in _running:
        server._disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_starting.acquire, after_in_parent=_starting.release, after_in_child=_after_fork_in_child
    )
