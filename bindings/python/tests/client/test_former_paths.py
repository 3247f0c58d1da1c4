import importlib

import pytest

import estavelle

# One name from each module that stood at the top of the package in release 0.1.0.
RELEASED = {
    "client": "Client",
    "command": "cli_command",
    "component": "Estavelle",
    "connection": "Connection",
    "errors": "ServerError",
    "extensions": "Extensions",
    "keys": "Keys",
    "live_model": "LiveModel",
    "mirrors": "Mirrors",
    "model_file": "map_paths",
    "networks": "network_from_graph",
    "private_server": "PrivateServer",
    "remote_server": "RemoteServer",
    "rows": "frame_rows",
    "session": "Session",
    "wire": "encode",
}


@pytest.mark.parametrize(("module", "name"), RELEASED.items())
def test_a_released_module_path_still_imports(module, name):
    imported = importlib.import_module(f"estavelle.{module}")
    assert callable(getattr(imported, name))
    assert getattr(estavelle, module) is imported
