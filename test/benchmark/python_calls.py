"""What Python and the server add to a coupled step, against a bare ZeroMQ echo of the same bytes.

The target is at most 3 times the echo.

npm run build && PYTHONPATH=bindings/python/src .venv/bin/python test/benchmark/python_calls.py
"""

import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import zmq

from estavelle import Estavelle
from estavelle._client.command import find_node

NODES = 10_000
ROUNDS, STEPS = 12, 100

# A flooded pipe at rest. Its update is as cheap as any, so it adds little noise to the difference.
MODEL = {
    "network": {
        "generate": {"line": {"nodes": NODES, "spacing": 10}},
        "defaults": {"diameter": 1, "roughness": 0.03},
    },
    "initial": {"head": 5},
    "boundaries": [{"type": "head", "nodes": [0], "value": 5}],
    "time": {"end": 1e6, "step": 1},
}

# Echoes each message, except that an empty one asks for the time of a step in process, s.
PEER = """
import { Reply } from "zeromq";
import { Estavelle } from "./dist/index.js";
const model = new Estavelle();
model.initialize(JSON.parse(process.argv[1]));
const [recharge, head] = ["recharge", "head"].map((name) => model.get_value(name));
const socket = new Reply();
await socket.bind(process.argv[2]);
for await (const [frame] of socket) {
  if (frame.length > 0) { await socket.send(frame); continue; }
  const began = performance.now();
  model.set_value("recharge", recharge);
  model.update();
  model.get_value("head", head);
  await socket.send(String((performance.now() - began) / 1000));
}
"""


def timed(action: Callable[[], object]) -> Callable[[], float]:
    def measure() -> float:
        began = time.perf_counter()
        action()
        return time.perf_counter() - began

    return measure


def compare(peer: "zmq.Socket[bytes]", model: Estavelle, mirrored: Estavelle) -> None:
    recharge, head = np.zeros(NODES), np.empty(NODES)
    live_recharge, _ = mirrored.get_value_ptr("recharge"), mirrored.get_value_ptr("head")

    def exchange(frame: bytes) -> bytes:
        peer.send(frame)
        return peer.recv()

    def three_calls() -> None:
        model.set_value("recharge", recharge)
        model.update()
        model.get_value("head", head)

    def through_mirrors() -> None:
        live_recharge[0] *= -1  # From 0 to −0 and back: sent each time, and no more work for the solver.
        mirrored.update()

    ways = {
        "in process": lambda: float(exchange(b"")),
        "one echo": timed(lambda: exchange(recharge.tobytes())),
        "three echoes": timed(lambda: [exchange(frame) for frame in (recharge.tobytes(), b"-", b"-")]),
        "mirrors": timed(through_mirrors),
        "three calls": timed(three_calls),
    }
    rounds = [{name: [way() for _ in range(STEPS)] for name, way in ways.items()} for _ in range(ROUNDS)]
    ms = {name: 1000 * statistics.median(t for each in rounds[2:] for t in each[name]) for name in ways}
    print(", ".join(f"{name} {value:.3f} ms" for name, value in ms.items()))
    for way, echo in (("mirrors", "one echo"), ("three calls", "three echoes")):
        added = ms[way] - ms["in process"]
        print(f"{way}: adds {added:.3f} ms, {added / ms[echo]:.1f} × {echo} (goal: 3)")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Estavelle() as model, Estavelle() as mirrored:
        endpoint = f"ipc://{folder}/echo"
        command = [find_node(), "--input-type=module", "-e", PEER, json.dumps(MODEL), endpoint]
        with subprocess.Popen(command, cwd=Path(__file__).parents[2]) as process:
            try:
                model.initialize(MODEL)
                mirrored.initialize(MODEL)
                peer: zmq.Socket[bytes]
                with zmq.Context.instance().socket(zmq.REQ) as peer:
                    peer.connect(endpoint)
                    compare(peer, model, mirrored)
            finally:
                process.kill()


if __name__ == "__main__":
    main()
