"""Talks to bindings/fortran/test/driver.f90, which makes the Fortran binding's calls one by one."""

import contextlib
import os
import shlex
import subprocess

from support import ROOT

FORTRAN = ROOT / "bindings" / "fortran"
STRICT = "-Wall -Wextra -std=f2018 -Werror"


def run(*command, endpoint=None, **options):
    environment = os.environ | ({"ESTAVELLE_ENDPOINT": endpoint} if endpoint else {})
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=170, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class FortranError(Exception):
    def __init__(self, code, message):
        super().__init__(f"{code}: {message}")
        self.code = code


class Driver:
    def __init__(self, process):
        self.process = process

    def send(self, method, text="", whole=0, indices=(), values=()):
        numbers = [whole, len(indices), len(values), *indices, *map(float, values)]
        print(method, f'"{text}"', *numbers, file=self.process.stdin, flush=True)

    def receive(self):
        """The strings or numbers of the result."""
        line = self.process.stdout.readline()
        assert line, "The driver has crashed."
        result, code, message = line.split("|", 2)
        if code != "ok":
            raise FortranError(code, message)
        return shlex.split(result) if '"' in result else [float(number) for number in result.split()]

    def __call__(self, *arguments, **named):
        self.send(*arguments, **named)
        return self.receive()


@contextlib.contextmanager
def running_driver(build, endpoint, **settings):
    settings = {f"ESTAVELLE_{name.upper()}": str(value) for name, value in settings.items()}
    environment = os.environ | settings | {"ESTAVELLE_ENDPOINT": endpoint}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([build / "driver"], env=environment, text=True, **pipes) as process:
        try:
            yield Driver(process)
        finally:
            process.kill()
