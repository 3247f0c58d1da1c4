"""Replays spec/examples, which every binding must agree with."""

import json
from unittest.mock import ANY

import numpy as np
import pytest
import zmq

from estavelle._client import wire

from support import ROOT, running_server

EXAMPLES = ROOT / "spec" / "examples"


@pytest.fixture(scope="module")
def socket():
    with running_server(EXAMPLES) as server, zmq.Context.instance().socket(zmq.REQ) as socket:
        socket.rcvtimeo, socket.linger = 60_000, 0
        socket.connect(server.endpoint)
        yield socket


def from_json(fields):
    if "$bin" in fields:
        return bytes.fromhex(fields["$bin"])
    return {key: ANY if value == "$any" else value for key, value in fields.items()}


def comparable(value):
    if isinstance(value, np.ndarray):
        return {"dtype": value.dtype.name, "data": value.tobytes()}
    if isinstance(value, dict):
        return {key: comparable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [comparable(item) for item in value]
    return ANY if value == "$any" else value


def test_the_examples_are_found():
    assert (EXAMPLES / "bmi.json").exists()


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.json")))
def test_example(socket, name):
    for exchange in json.loads((EXAMPLES / name).read_text("utf-8"), object_hook=from_json)["exchanges"]:
        frame, expected = wire.encode(exchange["request"]), comparable(exchange["reply"])
        assert frame.hex() == exchange["request_hex"]
        assert comparable(wire.decode(bytes.fromhex(exchange["reply_hex"]))) == expected
        socket.send(frame)
        assert comparable(wire.decode(socket.recv())) == expected
