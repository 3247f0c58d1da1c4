from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest
import xarray as xr

from estavelle import Ensemble, run_ensemble

from support import has_ended, pipe_model, private_servers, wait_until

distributed = pytest.importorskip("distributed")

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "worker_dashboard_address": "127.0.0.1:0",
}
MEMBERS = {"diameter": np.linspace(0.3, 1.5, 12)}


@pytest.fixture
def cluster():
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOOPBACK) as cluster:
        for process in (psutil.Process(), *(psutil.Process(nanny.pid) for nanny in cluster.workers.values())):
            listening = {each.laddr.ip for each in process.net_connections() if each.status == "LISTEN"}
            assert listening == {"127.0.0.1"}
        yield cluster


def test_a_cluster_that_loses_a_worker_gives_the_serial_results_and_leaves_no_server(cluster, tmp_path):
    (tmp_path / "rain.csv").write_text("time,flow\n0,0\n300,0.5\n600,0\n")
    model = pipe_model()
    model["boundaries"][0]["value"] = {"file": tmp_path / "rain.csv"}
    others = set(private_servers())
    serial = run_ensemble(model, MEMBERS, workers=1, nodes="all")
    victim, survivor = cluster.workers.values()

    with (
        distributed.Client(cluster) as client,
        ThreadPoolExecutor(1) as pool,
        Ensemble(client=client) as ensemble,
    ):
        xr.testing.assert_identical(ensemble.run(model, MEMBERS, nodes="all"), serial)
        (doomed,), (kept,) = private_servers(victim.pid), private_servers(survivor.pid)
        doomed.suspend()  # So that its worker is sure to be in the middle of a member.
        try:
            second = pool.submit(ensemble.run, model, MEMBERS, nodes="all", store=tmp_path)
            wait_until(lambda: list(tmp_path.glob("*.npz")) and client.processing()[victim.worker_address])
            assert not second.done()
            psutil.Process(victim.pid).kill()
        finally:
            doomed.resume()
        xr.testing.assert_identical(second.result(timeout=120), serial)
        assert private_servers(survivor.pid) == [kept]
    wait_until(lambda: has_ended(doomed))
    assert set(private_servers()) == others

    with pytest.warns(UserWarning, match="1 of 2 members failed"):
        by_address = run_ensemble(
            model, [{"diameter": 1}, {"boundaries.sinc.value": 1}], client=cluster.scheduler_address
        )
    assert by_address["finished"].values.tolist() == [True, False]
    assert set(private_servers()) == others
