"""Keeps the modules of `_client` importable where release 0.1.0 had them, as in `estavelle.wire`."""

import importlib
import sys

MOVED = (
    "client",
    "command",
    "connection",
    "extensions",
    "live_model",
    "mirrors",
    "private_server",
    "remote_server",
    "session",
    "wire",
)


def register(package: str) -> None:
    for name in MOVED:
        module = sys.modules[f"{package}.{name}"] = importlib.import_module(f"{package}._client.{name}")
        setattr(sys.modules[package], name, module)
