"""The coupling loop, with the finite-difference strip of the example as its matrix."""

import json

import confined_strip
import numpy as np
import pandas as pd
import pytest
from confined_strip import OUTLET_HEAD, Strip, exact_rises, pipe
from coupling_support import EXACT_AT, EXACT_MATRIX, EXACT_PIPE, STORM, net, refusal

from estavelle import Estavelle, EstavelleError, open_results
from estavelle.coupling import Coupler, MatrixStep, Placement, couple

from support import ROOT

STEADY = [MatrixStep(1, steady=True)]


def half_hours(count):
    return [MatrixStep(1800 * k, label=f"step {k}") for k in range(1, count + 1)]


@pytest.fixture(scope="module")
def start():
    with Estavelle() as model:
        yield lambda config: model.initialize(config) or model


@pytest.mark.parametrize(
    "steps",
    [STEADY, [MatrixStep(0, steady=True)], [MatrixStep(10**k) for k in range(3, 9)]],
    ids=["steady", "steady without length", "transient to rest"],
)
def test_pipe_in_a_confined_strip(start, steps):
    model, strip = start(pipe()), Strip(steps)
    couple(model, strip)
    assert 1000 * (model.get_value("head")[EXACT_AT] - OUTLET_HEAD) == pytest.approx(EXACT_PIPE, rel=1e-3)
    assert 1000 * (strip.head[EXACT_AT] - OUTLET_HEAD) == pytest.approx(EXACT_MATRIX, rel=1e-3)


def test_the_example_runs_and_plots(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["confined_strip.py", str(tmp_path / "strip.svg")])
    confined_strip.main()
    assert "against the exact 22.260 mm" in capsys.readouterr().out
    assert "matrix, coupled" in (tmp_path / "strip.svg").read_text()


@pytest.mark.parametrize("leakance", [2e-7, 2e-5, 2e-3, 2e-1])
def test_converges_over_six_orders_of_conductance(start, leakance):
    model = start(pipe(leakance))
    assert couple(model, Strip(STEADY)).steps.iterations.max() <= 25
    exact = exact_rises(10.0 * np.array(EXACT_AT), leakance)[0]
    assert model.get_value("head")[EXACT_AT] - OUTLET_HEAD == pytest.approx(exact, rel=0.01)
    assert couple(start(pipe(leakance, STORM)), Strip(half_hours(8))).steps.iterations.max() <= 60


@pytest.mark.parametrize("single_pass", [False, True])
@pytest.mark.parametrize("leakance", [2e-5, 2e-2])
def test_what_leaves_one_model_enters_the_other(start, leakance, single_pass):
    model = start(pipe(leakance, STORM))
    results = couple(model, Strip(half_hours(10)), single_pass=single_pass)
    exchanged = model.get_value("exchange_volume")
    assert results.nodes.exchange_volume.to_numpy() == pytest.approx(exchanged, rel=1e-9)
    # The strip's own account of where the water went, from its heads.
    taken = net(results, "matrix", "storage") + net(results, "matrix", "constant head")
    assert taken == pytest.approx(exchanged.sum(), rel=1e-8)
    assert net(results, "conduits", "boundary sink") == pytest.approx(5e-5 * 18000 + 9.5e-4 * 5400)
    assert abs(results.water_balance["relative_error"]) < 1e-7
    assert (results.steps.iterations.max() == 1) == single_pass


def test_the_budget_shows_water_that_a_matrix_model_loses(start):
    class Leaky(Strip):
        def solve(self, conductance, level, inflow):
            super().solve(conductance, level, 0.9 * inflow)

    results = couple(start(pipe(inflow=STORM)), Leaky(half_hours(4)), single_pass=True)
    assert results.water_balance["relative_error"] > 0.01


def test_a_single_pass_nears_the_iterated_answer_as_steps_shorten(start):
    def error(count):
        steps = [MatrixStep(7200 * k / count) for k in range(1, count + 1)]
        once, iterated = Strip(steps), Strip(steps)
        couple(start(pipe(inflow=STORM)), once, single_pass=True)
        couple(start(pipe(inflow=STORM)), iterated)
        return np.abs(once.head - iterated.head).max()

    assert error(24) < error(4) / 4


def test_a_conduit_above_the_water_table_leaks_by_its_depth_alone(start):
    # A pool 0.02 m deep, 10 m over the matrix head, loses conductance × 0.02 at each node.
    perched = pipe() | {
        "network": {
            "nodes": [{"id": k, "x": 100 * k, "y": 0, "z": 20} for k in range(4)],
            "conduits": [{"from": k, "to": k + 1} for k in range(3)],
            "defaults": {"diameter": 1, "roughness": 0.03},
        },
        "initial": {"depth": 0.02},
        "boundaries": [{"name": "pool", "type": "depth", "nodes": "all", "value": 0.02}],
    }
    strip = Strip(STEADY)
    results = couple(start(perched), strip, conductance=1e-3)
    assert results.exchange.iloc[0].tolist() == pytest.approx([-2e-5, -2e-5, -2e-5, 0])
    assert strip.head[0] - OUTLET_HEAD == pytest.approx(100 * (2e-5 + 4e-5 + 6e-5))


def test_sinkholes_and_the_callers_own_inputs_are_in_the_budget(start):
    model = start(pipe(inflow=0))
    model.set_value_at_indices("recharge", [3], [1e-5])
    sinkholes = 2e-5 * (np.arange(101) == 7)
    results = couple(model, Strip([MatrixStep(1000, sinkhole_inflow=sinkholes), MatrixStep(3000)]))
    assert net(results, "conduits", "sinkholes") == pytest.approx(0.02)
    assert net(results, "conduits", "other") == pytest.approx(0.03)
    assert abs(results.water_balance["relative_error"]) < 1e-7


def test_hydrographs_have_points_within_the_steps(start):
    results = couple(start(pipe(inflow=STORM)), Strip([MatrixStep(5000), MatrixStep(10800)]), interval=3600)
    assert results.boundaries.index.tolist() == [0, 3600, 5000, 7200, 10800]
    assert results.boundaries.sink[7200] == pytest.approx(1e-3)


def test_a_step_may_have_more_points_than_a_batch_has_calls(start):
    results = couple(start(pipe(0)), Strip([MatrixStep(5100)]), interval=1)
    assert results.boundaries.index.tolist() == list(range(5101))


def test_nodes_that_cannot_exchange_are_reported(start):
    class Shorter(Strip):
        def connect(self, nodes):
            return Placement(np.where(nodes.x < 65, -1, super().connect(nodes).cells))

    results = couple(start(pipe()), Shorter(STEADY))
    assert (results.nodes.exchange_volume != 0).tolist() == [False] * 7 + [True] * 93 + [False]
    outside, constant = results.notes[-2:]
    assert outside.startswith("7 of 101 nodes lie outside") and outside.endswith('"4" and 2 more.')
    assert constant.endswith('was dry: "100".')


def test_failure_says_when_and_where_and_keeps_the_finished_steps(start):
    rest_then_storm = {"times": [0, 3600], "values": [0, 1e-3], "interpolation": "step"}
    with Coupler(start(pipe(2e-2, rest_then_storm)), Strip(half_hours(4)), max_iterations=1) as coupler:
        with refusal("no_convergence", r'In step 3, from 3600 s to 5400 s: .* most at node "0"'):
            coupler.run()
        assert coupler.step() is None
        assert coupler.results().steps.index.tolist() == [1800, 3600]


def test_noise_just_over_the_tolerance_is_noted_and_more_is_an_error(start):
    class Noisy(Strip):
        def heads(self):
            self.calls += 1
            return super().heads() + self.noise * np.sin(self.calls * np.arange(101) ** 2)

    def run(noise):
        strip = Noisy(half_hours(1))
        strip.calls, strip.noise = 0, noise
        return couple(start(pipe()), strip, max_iterations=12)

    assert "In 1 of 1 steps the iteration stopped improving" in run(4e-6).notes[-1]
    with refusal("no_convergence", "disagree after 12 iterations"):
        run(4e-4)


def test_a_failure_of_the_conduits_says_when(start):
    closed = pipe() | {"boundaries": [{"type": "inflow", "nodes": [0], "value": 1}]}
    with refusal("no_steady_state", "from 0 s to 1 s"):
        couple(start(closed), Strip(STEADY), conductance=1.0 * (np.arange(101) == 100))


def test_refuses_what_cannot_be_coupled(start):
    for setting in ({"tolerance": 0}, {"max_iterations": 2.5}, {"interval": float("nan")}):
        with refusal("invalid_value", f"{next(iter(setting))} is .*; it must be"):
            couple(start(pipe()), Strip(STEADY), **setting)
    for options in ({"conductance": "auto"}, {"conductance": "any"}, {"skin": 1}):
        with refusal("invalid_value", '"auto"'):
            couple(start(pipe()), Strip(STEADY), **options)
    model = start(pipe())
    model.update()
    with refusal("invalid_value", "is at 60.0 s"):
        couple(model, Strip(STEADY))


def test_files_keep_the_layout_of_format_1(start, tmp_path):
    model = pipe(inflow=STORM)
    model["boundaries"][1]["name"] = "=spring"
    couple(start(model), Strip(half_hours(2))).write(tmp_path)
    kept = ROOT / "test" / "fixtures" / "coupled-results-1"
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(path.name for path in kept.iterdir())
    for path in kept.glob("*.csv"):
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / path.name)[:0], pd.read_csv(path)[:0])
    assert "'=spring" in pd.read_csv(tmp_path / "boundaries.csv")
    summaries = [json.loads((folder / "summary.json").read_text()) for folder in (tmp_path, kept)]
    assert summaries[0].keys() >= summaries[1].keys()


def test_stored_results_of_both_kinds_open():
    kept = ROOT / "test" / "fixtures"
    assert open_results(kept / "coupled-results-1").boundaries.sink[0] == 5e-5
    results = open_results(kept / "coupled-results-with-fields-1")
    assert results["head"].sel(node="0").values == pytest.approx(10.000992642248)
    assert results.observations.time.tolist() == results.boundaries.index.tolist() == [0, 600, 1200]
    assert (
        results.summary["steps"] == 2
        and "storage_change" in results.summary["conduit_model"]["water_balance"]
    )


def test_zero_conductance_is_allowed_and_noted_only_if_it_looks_forgotten(start):
    results = couple(start(pipe()), Strip(STEADY), conductance=0)
    assert results.boundaries.spring.iloc[-1] == pytest.approx(5e-5) and results.notes == []
    assert "no water crosses the walls" in couple(start(pipe(0)), Strip(STEADY)).notes[-1]


def test_a_guess_that_a_model_cannot_solve_is_taken_back(start):
    class Fussy(Strip):
        calls = 0

        def solve(self, *source):
            self.calls += 1
            if self.calls in self.failing:
                raise EstavelleError("no_convergence", "Too far.")
            super().solve(*source)

    strip = Fussy(STEADY)
    strip.failing = [3]
    couple(start(pipe()), strip)
    assert 1000 * (strip.head[EXACT_AT] - OUTLET_HEAD) == pytest.approx(EXACT_MATRIX, rel=1e-3)
    strip = Fussy(STEADY)
    strip.failing = range(3, 99)
    with refusal("no_convergence", "from 0 s to 1 s: Too far"):
        couple(start(pipe()), strip)
