import subprocess
import sys


def estavelle(*arguments):
    return subprocess.run([sys.executable, "-m", "estavelle", *arguments], capture_output=True, text=True)


def test_help_lists_the_commands_of_both_languages():
    printed = estavelle("--help")
    assert printed.returncode == 0
    assert {"run", "serve", "couple"} <= {line.split()[0] for line in printed.stdout.splitlines() if line}


def test_the_solvers_message_and_status_come_through(tmp_path):
    (tmp_path / "model.yaml").write_text("network: [")
    printed = estavelle("print", tmp_path / "model.yaml")
    assert (printed.returncode, printed.stdout) == (2, "")
    assert "model.yaml" in printed.stderr and "    at " not in printed.stderr
