"""The Fortran binding against a real server. One file, so that it is built once."""

import json
import math
import re
import select
import shutil
import signal
import struct
import sys
from pathlib import Path

import msgpack
import numpy as np
import pytest
import zmq
import zmq.auth
from fortran_support import FORTRAN, STRICT, FortranError, run, running_driver

from estavelle import Estavelle
from estavelle._client.command import cli_command

from support import ROOT, pipe_model, require_programs, running_server

EXAMPLES = ROOT / "spec" / "examples"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    require_programs("gfortran", "cmake", "make")
    folder = tmp_path_factory.mktemp("fortran")
    run("cmake", "-S", FORTRAN, "-B", folder, f"-DCMAKE_Fortran_FLAGS={STRICT} -fcheck=all")
    run("cmake", "--build", folder)
    return folder


@pytest.fixture
def fortran(build, server):
    for path in [
        EXAMPLES / "pond.yaml",
        ROOT / "examples/cave-storm.yaml",
        FORTRAN / "example/confined-strip.yaml",
    ]:
        shutil.copy(path, server.root)
    with running_driver(build, server.endpoint) as driver:
        yield driver
        driver("finalize")


def refused(match):
    return pytest.raises(FortranError, match=match)


def as_fortran(value):
    """A decoded param or result as the driver takes or gives it, with indices from 1."""
    if isinstance(value, dict):
        numbers = np.frombuffer(value["data"], value["dtype"])
        return (numbers + 1 if value["dtype"] == "int32" else numbers).tolist()
    return [] if value is None else list(value) if isinstance(value, list | bytes) else [value]


def can_be_sent(request):
    """The binding has no inline models and no way to make a malformed request."""
    params = request.get("params", {})
    return request["method"] not in ("hello", "get_component_name", "step") and not (
        request == {"method": "get_value"}
        or isinstance(params.get("config_file"), dict)
        or len(params.get("values", {}).get("data", "")) % 8
    )


def single_calls(exchange):
    """Requests and replies as the binding has them: a batch call by call, and values packed."""
    request, reply = (msgpack.unpackb(bytes.fromhex(exchange[key])) for key in ("request_hex", "reply_hex"))
    if request["method"] != "batch":
        pairs = [(request, reply)]
    elif "error" in reply:
        pairs = [(request["params"]["calls"][reply["error"]["index"]], reply)]
    else:
        replies = [{"result": result} for result in reply["result"]]
        pairs = list(zip(request["params"]["calls"], replies, strict=True))
    for call, _ in pairs:
        if isinstance(values := call.get("params", {}).get("values"), list):
            call["params"]["values"] = {"dtype": "float64", "data": np.array(values, "<f8").tobytes()}
    return pairs


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.json")))
def test_it_sends_the_example_requests_and_reads_the_replies(build, name):
    with zmq.Context() as context, context.socket(zmq.REP) as socket:
        socket.linger, socket.rcvtimeo = 0, 60_000
        socket.bind("tcp://127.0.0.1:*")
        with running_driver(build, socket.last_endpoint.decode()) as fortran:
            for exchange in json.loads((EXAMPLES / name).read_text())["exchanges"]:
                for request, reply in single_calls(exchange):
                    if can_be_sent(request):
                        replay(fortran, socket, request, reply)


def replay(fortran, socket, request, reply):
    method, params = request["method"], request.get("params", {})
    if method != "initialize":
        # Before a model is there, the binding answers by itself.
        fortran.send("initialize")
        socket.recv()
        socket.send(msgpack.packb({"result": None}))
        fortran.receive()
    expected = as_fortran(reply.get("result"))
    fortran.send(
        method,
        params.get("name", params.get("config_file", "")),
        params.get("grid", 0),
        as_fortran(params.get("indices", params.get("state"))) or [0] * len(expected),
        as_fortran(params.get("values", params.get("time"))) or [0] * len(expected),
    )
    sent = msgpack.unpackb(socket.recv())
    assert (sent["method"], sent["params"]) == (method, params)
    socket.send(msgpack.packb(reply | {"id": sent["id"]}))
    if "error" in reply:
        with refused(re.escape(f"{reply['error']['code']}: {reply['error']['message']}".replace("\n", " "))):
            fortran.receive()
    else:
        np.testing.assert_equal(fortran.receive(), expected)


def test_it_reads_every_width_of_number_and_no_part_of_a_message(fortran):
    wholes = [
        sign * 2**power + shift
        for sign in (1, -1)
        for power in (0, 5, 7, 8, 15, 16, 31, 32, 52)
        for shift in (-1, 0)
    ]
    packed = [msgpack.packb(number) for number in [*wholes, -0.1, 1e300]] + [
        b"\xca" + struct.pack(">f", -1.5)
    ]
    for message in packed:
        assert fortran("unpack", indices=message) == [1, msgpack.unpackb(message)]
    message = msgpack.packb(
        {"a": [None, True, "b" * 40, "c" * 300, b"d"] + [{}] * 16, "e": dict.fromkeys("abcdefghijklmnop")}
    )
    assert fortran("unpack", indices=message) == [1]
    for cut in [
        *(message[:end] for end in range(len(message))),
        message + b"\0",
        b"\xdd\xff\xff\xff\xff",
        b"\xc1",
    ]:
        assert fortran("unpack", indices=cut) == [0]


IN_PROCESS = """
import { readFileSync } from "node:fs";
import { Estavelle } from "estavelle";
const cave = new Estavelle();
cave.initialize("examples/cave-storm.yaml");
const heads = JSON.parse(readFileSync(0, "utf8")).map((recharge) => {
  cave.set_value("recharge", recharge);
  cave.update();
  return Array.from(cave.get_value("head"));
});
console.log(JSON.stringify(heads));
"""


def test_a_storm_gives_the_same_bits_in_process_from_python_and_from_fortran(fortran, server):
    fortran("initialize", "cave-storm.yaml")
    nodes = int(*fortran("get_grid_node_count"))
    shares = np.random.default_rng(1).random(nodes)
    storm = [(2e-3 * math.sin(math.pi * step / 20) * shares).tolist() for step in range(20)]
    from_fortran, from_python = [], []
    with Estavelle(endpoint=server.endpoint) as cave:
        cave.initialize("cave-storm.yaml")
        for recharge in storm:
            fortran("set_value", "recharge", values=recharge)
            fortran("update")
            from_fortran.append(fortran("get_value", "head", values=recharge))
            cave.set_value("recharge", np.array(recharge))
            cave.update()
            from_python.append(cave.get_value("head"))
    script = ["--input-type=module", "--eval", IN_PROCESS]
    in_process = np.array(json.loads(run(cli_command()[0], *script, cwd=ROOT, input=json.dumps(storm))))
    assert np.ptp(in_process, axis=0).max() > 0.5
    assert np.array(from_fortran).tobytes() == np.array(from_python).tobytes() == in_process.tobytes()


def test_a_matrix_head_moves_on_behind_its_pointer(fortran):
    fortran("initialize", "pond.yaml")
    fortran("get_value_ptr", "matrix_head")
    fortran("set_value", "matrix_head_rate", values=[0, 0.01, -0.01])
    for _ in range(2):
        fortran("write_pointer", values=[1, 1, 1])
        fortran("update")
        assert fortran("read_pointer") == pytest.approx([1, 1.6, 0.4])


def test_pointers_stay_live_and_a_state_can_be_loaded(fortran):
    fortran("initialize", "pond.yaml")
    fortran("save_state")
    fortran("get_value_ptr", "volume")
    fortran("get_value_ptr", "conduit_water_recharge~point__volume_flow_rate")
    fortran("write_pointer", values=[0.01, 0, 0])
    fortran("set_value", "conductance", values=[0, 0, 0])
    fortran("set_value_at_indices", "recharge", indices=[3], values=[0.02])
    assert fortran("read_pointer") == [0.01, 0, 0.02]
    fortran("write_pointer", values=[0.01, 0.07, 0.02])
    fortran("update")
    fortran("get_value_ptr", "volume")
    assert sum(fortran("read_pointer")) == pytest.approx(16 + 6)
    assert fortran("get_water_balance", "inflow") == pytest.approx([6])

    fortran("get_value_ptr", "recharge")
    fortran("write_pointer", values=[0, math.nan, 0])
    with refused('invalid_value.*"middle".*Fortran\'s from 1'):
        fortran("update")
    fortran("set_value", "recharge", values=[1, 2, 3])
    assert fortran("read_pointer") == [1, 2, 3]
    fortran("write_pointer", values=[4, 5, 6])
    fortran("load_saved_state")
    assert fortran("read_pointer") + fortran("get_current_time") == [0, 0, 0, 0]


def test_types_are_converted_or_refused(fortran):
    with refused("not_initialized"):
        fortran("update")
    assert fortran("get_component_name") == ["estavelle"]
    with refused("invalid_model.*no file"):
        fortran("initialize", "missing.yaml")
    fortran("initialize", "pond.yaml")
    assert fortran("get_var_type", "head") == ["double precision"]
    for role, name in [("input", "groundwater__head"), ("output", "conduit_water__depth")]:
        names = fortran(f"get_{role}_var_names")
        assert name in names and [len(names)] == fortran(f"get_{role}_item_count")
    fortran("set_value_int", "depth", indices=[1, 2, 3])
    assert fortran("get_value_float", "head", values=[0, 0, 0]) == [11, 12, 13]
    fortran("set_value_float", "depth", values=[0.5, 0.25, 2])
    assert fortran("get_value_at_indices", "depth", indices=[3, 1], values=[0, 0]) == [2, 0.5]
    for method in ["get_value_int", "get_value_ptr_float"]:
        with refused("is double precision"):
            fortran(method, "head", indices=[0, 0, 0])
    with refused("has size 2; it must have size 3"):
        fortran("get_value", "head", values=[0, 0])
    with refused("invalid_value"):
        fortran("get_value_at_indices", "head", indices=[0], values=[0])
    with refused('no "inflo" in the water balance'):
        fortran("get_water_balance", "inflo")


def test_steady_state_solutes_and_recording(fortran, server):
    model = pipe_model(solutes=[{"name": "dye"}])
    model["boundaries"].append({"name": "dose", "type": "injection", "nodes": [1], "mass": 2})
    (server.root / "fortran-dye.json").write_text(json.dumps(model))
    fortran("initialize", "fortran-dye.json")
    fortran("solve_steady_state")
    assert fortran("get_value", "discharge", values=[0] * 4) == pytest.approx([0.05] * 4, rel=1e-5)
    assert fortran("get_diagnostics", "turbulent_share", values=[50]) == [1]
    for force in (0, 1):
        fortran("start_recording", "fortran-out", force)
        fortran("update")
        assert fortran("record") == [120 + 60 * force]
        fortran("stop_recording")
    assert json.loads((server.root / "fortran-out/summary.json").read_text())["time"] == 120
    assert fortran("get_solute_balance", "injected") == pytest.approx([2])


def test_objects_share_a_model_only_by_its_name(fortran):
    fortran("initialize_named", "fortran-shared")
    fortran("update")
    fortran("use", whole=2)
    fortran("initialize", "pond.yaml")
    assert fortran("get_current_time") == [0]
    fortran("join", "fortran-shared")
    assert fortran("get_current_time") == [60]
    with refused("not_initialized"):
        fortran("join", "fortran-absent")
    with refused('Cannot connect to "5555"'):
        fortran("initialize_at", "5555", values=[1])


def test_with_keys_it_awaits_a_long_update_but_not_a_frozen_server(build, tmp_path):
    for name in ["server", "ana", "stranger"]:
        zmq.auth.create_certificates(tmp_path, name)
    (root := tmp_path / "root").mkdir()
    (root / "slow.json").write_text(json.dumps(pipe_model(solver={"max_step": 0.001})))
    keys = ["--key", tmp_path / "server.key_secret", "--allow", tmp_path / "ana.key"]
    with running_server(root, *keys) as server:

        def client(name):
            keys = {"key": tmp_path / f"{name}.key_secret", "server_key": tmp_path / "server.key"}
            return running_driver(build, server.endpoint, timeout=0.8, **keys)

        for name, message in [("stranger", "does not admit this key"), ("nobody", "cannot be read")]:
            with client(name) as fortran, refused(message):
                fortran("initialize", "slow.json")
        with client("ana") as fortran:
            fortran("initialize", "slow.json")
            fortran.send("update_until", values=[1e9])
            assert not select.select([fortran.process.stdout], [], [], 1.8)[0]
            server.process.send_signal(signal.SIGSTOP)
            with refused("unreachable: No answer"):
                fortran.receive()


def test_after_a_broken_connection_the_same_bytes_are_sent_again(build, tmp_path):
    endpoint, requests = f"ipc://{tmp_path}/s", []
    with running_driver(build, endpoint) as fortran:
        fortran.send("initialize", "pond.yaml")
        for replies in [[], [{"id": 99, "error": {"code": "stale"}}, {"id": 1, "result": None}]]:
            with zmq.Context() as context, context.socket(zmq.ROUTER) as socket:
                socket.rcvtimeo = 60_000
                socket.bind(endpoint)
                *route, request = socket.recv_multipart()
                requests.append(request)
                for reply in replies:
                    socket.send_multipart([*route, msgpack.packb(reply)])
        assert fortran.receive() == []
    assert requests[0] == requests[1]


@pytest.mark.usefixtures("fortran")
def test_the_fortran_matrix_meets_the_exact_pipe_in_a_confined_strip(build, server, tmp_path):
    # With λ² = α(1/a + 1/k) and u = Q₀ sinh(λ(L − x))/(kλ cosh λL), the pipe's head is
    # 10 + (Q₀(L − x) + a u)/(a + k), and the matrix's is u lower. These are its rises at 0, 250 and 500 m.
    exact = np.array([[22.260, 16.502], [15.514, 14.154], [10.109, 9.788]]) / 1000
    output = run(build / "confined_strip", endpoint=server.endpoint)
    np.testing.assert_allclose(np.loadtxt(output.splitlines())[[0, 25, 50], 1:] - 10, exact, rtol=0.01)
    iterations, _, given, taken = map(float, re.findall(r": ([\d.]+)", output))
    assert iterations <= 10
    assert given > 1 and taken == pytest.approx(given, rel=1e-7)
    run(sys.executable, FORTRAN / "example/plot_strip.py", tmp_path / "strip.png", input=output)
    assert (tmp_path / "strip.png").read_bytes().startswith(b"\x89PNG")


STORM_OUTPUT = r"hour 4: the spring gives 0\.2\d\d m3/s"


@pytest.mark.usefixtures("fortran")
def test_the_example_on_the_page_runs_against_the_installed_library(build, server, tmp_path):
    page = (ROOT / "docs/reference/bmi.md").read_text("utf-8")
    program = re.search(r"```fortran\n(.*?)```", page, re.DOTALL)[1]
    assert program in (FORTRAN / "example/storm.f90").read_text()
    (tmp_path / "main.f90").write_text(program)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(user Fortran)\nfind_package(estavelle REQUIRED)\n"
        "add_executable(main main.f90)\ntarget_link_libraries(main estavelle::estavelle)\n"
    )
    run("cmake", "--install", build, "--prefix", tmp_path / "prefix")
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}")
    run("cmake", "--build", tmp_path / "build")
    assert re.search(STORM_OUTPUT, run(tmp_path / "build/main", endpoint=server.endpoint))


@pytest.mark.usefixtures("fortran")
def test_fpm_builds_it_without_warnings(server, tmp_path):
    fpm = shutil.which("fpm", path=Path(sys.executable).parent) or "fpm"
    require_programs(fpm)
    project = shutil.copytree(FORTRAN, tmp_path / "fortran", ignore=shutil.ignore_patterns("build"))
    flags = ["--flag", f"{STRICT} -O2"]
    output = run(fpm, "run", "--example", "storm", *flags, cwd=project, endpoint=server.endpoint)
    assert re.search(STORM_OUTPUT, output)
