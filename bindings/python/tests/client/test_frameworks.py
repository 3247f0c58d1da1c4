"""The class in the hands of real BMI tools."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from estavelle import Estavelle

from support import pipe_model


def test_bmi_tester_passes_with_its_unit_checks(tmp_path):
    tester = pytest.importorskip("bmi_tester")
    (tmp_path / "model.json").write_text(json.dumps(pipe_model()))
    options = f"-v -p no:cacheprovider --confcutdir={Path(tester.__file__).parent}"
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "bmi_tester",
            "estavelle:Estavelle",
            "--root-dir=.",
            "--config-file=model.json",
        ],
        cwd=tmp_path,
        env=os.environ | {"PYTEST_ADDOPTS": options},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert "🎉" in run.stderr
    assert set(re.findall(r"test_get_var_units\[.*\] (\w+)", run.stdout)) == {"PASSED"}
    assert "test_time_units_is_valid PASSED" in run.stdout


def test_grpc4bmi_steps_the_model(tmp_path):
    grpc = pytest.importorskip("grpc")
    from grpc4bmi.bmi_grpc_client import BmiClient
    from grpc4bmi.bmi_grpc_server import BmiServer
    from grpc4bmi.bmi_pb2_grpc import add_BmiServiceServicer_to_server

    def storm(model):
        model.initialize(str(tmp_path / "model.json"))
        model.set_value("recharge", np.full(5, 0.01))
        model.update()
        model.set_value_at_indices("recharge", np.array([2]), np.array([0.2]))
        model.update_until(200.0)
        return [
            model.get_current_time(),
            list(model.get_output_var_names()),
            model.get_value("head", np.empty(5)).tolist(),
            model.get_value_at_indices("discharge", np.empty(1), np.array([3])).tolist(),
            model.get_grid_z(0, np.empty(5)).tolist(),
            model.get_grid_edge_nodes(0, np.empty(8, int)).tolist(),
        ]

    (tmp_path / "model.json").write_text(json.dumps(pipe_model()))
    with Estavelle() as model:
        expected = storm(model)
        # Put together here, because grpc4bmi's own launcher listens on every address.
        server = grpc.server(ThreadPoolExecutor(2))
        add_BmiServiceServicer_to_server(BmiServer(model), server)
        address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
        server.start()
        try:
            with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
                remote = BmiClient(channel, timeout=60)
                assert storm(remote) == expected
                remote.finalize()
        finally:
            server.stop(None).wait()
