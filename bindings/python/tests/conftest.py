import os

import pytest

from estavelle import Estavelle

from support import SOURCE, running_server

# Programs that the tests start import the package from this checkout too.
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(SOURCE), os.environ.get("PYTHONPATH")]))


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One `estavelle serve` on loopback for all tests, with `.endpoint` and `.root`."""
    with running_server(tmp_path_factory.mktemp("root")) as running:
        yield running


@pytest.fixture(scope="module")
def reused_model():
    """For tests that initialize it afresh, and so share the cost of starting its server."""
    with Estavelle() as model:
        yield model


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    return report if item.get_closest_marker("optional") else refuse_skip(report)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return refuse_skip((yield))


def refuse_skip(report):
    """Under ESTAVELLE_REQUIRE_ALL=1, a test that lacks a tool fails."""
    if report.skipped and not hasattr(report, "wasxfail") and os.environ.get("ESTAVELLE_REQUIRE_ALL") == "1":
        report.outcome = "failed"
        report.longrepr = f"ESTAVELLE_REQUIRE_ALL=1 allows no skip. {report.longrepr[-1]}"
    return report
