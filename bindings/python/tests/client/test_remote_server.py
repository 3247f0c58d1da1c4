import contextlib
import signal
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
import zmq

from estavelle import Estavelle, Keys
from estavelle._client.command import cli_command

from support import endless_model, pipe_model, refused, running_server


def test_instances_have_their_own_models_unless_they_name_one(server):
    with Estavelle(server.endpoint) as first, Estavelle(server.endpoint, model="shared") as named:
        first.initialize(pipe_model(nodes=3))
        named.initialize(pipe_model(nodes=4))
        with refused("not_initialized"):
            Estavelle(server.endpoint).update()
        Estavelle(server.endpoint, model="shared").update()
        assert (first.get_current_time(), named.get_current_time()) == (0, 60)
        with refused("invalid_model", "outside the root"):
            first.initialize("../model.yaml")
        Estavelle(server.endpoint, model="shared").finalize()
        with refused("not_initialized"):
            named.update()


def test_nothing_at_the_endpoint():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        endpoint = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        with refused("server_unreachable", f"{endpoint} did not answer within 0.2 s"):
            Estavelle(endpoint, timeout=0.2).initialize(pipe_model())
    with refused("invalid_value", "must be like tcp://"):
        Estavelle("127.0.0.1:5555").update()


def test_a_socket_that_never_replies():
    with zmq.Context.instance().socket(zmq.ROUTER) as mute, refused("server_unreachable"):
        Estavelle(f"tcp://127.0.0.1:{mute.bind_to_random_port('tcp://127.0.0.1')}", timeout=0.2).update()


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGSTOP])
def test_a_long_update_is_waited_for_until_the_server_dies_or_freezes(tmp_path, ending):
    with ThreadPoolExecutor(1) as pool, running_server(tmp_path) as server:
        model = Estavelle(server.endpoint, timeout=1.5)
        model.initialize(endless_model())
        update = pool.submit(model.update)
        assert not wait([update], timeout=2.5 if ending == signal.SIGKILL else 0.2).done
        server.process.send_signal(ending)
        with refused("server_unreachable", "stopped answering"):
            update.result(timeout=60)


@contextlib.contextmanager
def flaky_link(endpoint, cut):
    """A relay on loopback that drops the connection instead of a reply, once each time that `cut` is set."""

    def pump(source, sink, may_cut):
        with contextlib.suppress(OSError), source:
            while (data := source.recv(65536)) and not (may_cut and cut.is_set() and b"result" in data):
                sink.sendall(data)
            if may_cut:
                cut.clear()
            sink.shutdown(socket.SHUT_RDWR)

    def accept():
        with contextlib.suppress(OSError):
            while True:
                near = listener.accept()[0]
                far = socket.create_connection(("127.0.0.1", int(endpoint.rpartition(":")[2])))
                for ends in ((near, far, False), (far, near, True)):
                    threading.Thread(target=pump, args=ends, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield f"tcp://127.0.0.1:{listener.getsockname()[1]}"


def test_a_lost_reply_is_asked_for_again_and_the_step_is_made_once(server):
    cut = threading.Event()
    with flaky_link(server.endpoint, cut) as endpoint, Estavelle(endpoint) as model:
        model.initialize(pipe_model())
        cut.set()
        model.update()
        assert not cut.is_set()
        assert model.get_current_time() == 60


def test_keys_and_limits(tmp_path):
    subprocess.run([*cli_command(), "keys", "server"], cwd=tmp_path, check=True, capture_output=True)
    for name in ("friend", "stranger"):
        zmq.auth.create_certificates(tmp_path, name)
    (tmp_path / "root").mkdir()
    options = ["--key", tmp_path / "server.key_secret", "--allow", tmp_path / "friend.key"]
    with running_server(tmp_path / "root", *options, "--max-models", "1", "--max-message-mb", "1") as server:

        def client(key):
            return Estavelle(server.endpoint, keys=Keys(tmp_path / "server.key", tmp_path / key))

        for _ in range(2):  # The second time there is room only if dropping the first freed its model.
            model = client("friend.key_secret")
            model.initialize(pipe_model())
        with refused("too_large"):
            model.load_state(bytes(2**21))
        assert model.get_grid_size(0) == 5
        model.finalize()
        with refused("server_unreachable", "refused this client's key"):
            client("stranger.key_secret").update()
        for key, reason in (("friend.key", "no secret key"), ("absent.key", "missing")):
            with refused("invalid_value", reason):
                client(key).update()
