import numpy as np
import pytest

from support import pipe_model, refused


@pytest.fixture
def model(reused_model):
    reused_model.initialize(pipe_model())
    return reused_model


def test_both_names_give_one_array_that_follows_the_model(model):
    depth = model.get_value_ptr("depth")
    assert model.get_value_ptr("conduit_water__depth") is depth
    model.update()
    assert depth[0] > 0
    model.set_value("head", model.get_grid_z(0) + 0.5)
    assert depth == pytest.approx(0.5)


def test_writing_to_an_input_sets_it(model):
    recharge = model.get_value_ptr("conduit_water_recharge~point__volume_flow_rate")
    recharge[1] = 0.01
    assert model.get_value_ptr("recharge") is recharge
    assert model.get_value_at_indices("recharge", None, [1]).tolist() == [0.01]
    model.set_value_at_indices("recharge", [2], [0.02])
    assert recharge.tolist() == model.get_value("recharge").tolist() == [0, 0.01, 0.02, 0, 0]
    assert not np.shares_memory(model.get_value("recharge"), recharge)
    model.update()
    assert model.get_boundary_flows()[0]["volume"] == pytest.approx(0.05 * 60)
    assert model.batch([("get_value", {"name": "recharge"})])[0].tolist() == [0, 0.01, 0.02, 0, 0]


def test_a_bad_value_is_refused_at_the_update_and_can_be_mended(model):
    recharge = model.get_value_ptr("recharge")
    recharge[1] = np.inf
    with refused("invalid_value", "index 1") as caught:
        model.update()
    assert (caught.value.index, model.get_current_time()) == (None, 0)
    recharge[1] = 0
    model.update()
    assert model.get_current_time() == 60


def test_a_write_taken_back_after_a_failed_update_is_taken_back_in_the_server(model):
    recharge = model.get_value_ptr("recharge")
    recharge[1] = 5
    with refused("invalid_value"):
        model.update_until(-1)
    recharge[1] = 0
    model.update()
    assert not model.batch([("get_value", {"name": "recharge"})])[0].any()


def test_a_state_holds_written_inputs_and_brings_them_back(model):
    fixed, depth = model.get_value_ptr("fixed_head"), model.get_value_ptr("depth")
    fixed[0] = 2
    state = model.save_state()
    fixed[0] = np.nan
    model.update()
    fixed[1] = np.inf
    model.load_state(state)
    np.testing.assert_array_equal(fixed, [2, np.nan, np.nan, np.nan, np.nan])
    assert depth[1] == 0


def test_mirrors_show_the_part_of_a_batch_that_stands(model):
    recharge, depth = model.get_value_ptr("recharge"), model.get_value_ptr("depth")
    recharge[0] = 0.1
    calls = [
        ("set_value", {"name": "recharge", "values": np.full(5, 0.01)}),
        ("update", {}),
        ("get_value", {"name": "x"}),
    ]
    with refused("unknown_variable") as caught:
        model.batch(calls)
    assert caught.value.index == 2
    with refused("invalid_value", "not in a batch"):
        model.batch([("initialize", {"config_file": pipe_model(nodes=3)})])
    assert recharge.tolist() == [0.01] * 5
    assert depth.tolist() == model.get_value("depth").tolist()


def test_initialize_lets_go_of_old_mirrors(model):
    model.get_value_ptr("recharge")[:] = 1
    model.initialize(pipe_model(nodes=3))
    model.update()
    assert model.get_value("recharge").tolist() == [0, 0, 0]


def test_random_calls_act_as_they_do_without_mirrors(model):
    def play(with_mirrors):
        random = np.random.default_rng(3)
        model.initialize(pipe_model())
        state, seen = model.save_state(), []
        read = model.get_value
        if with_mirrors:
            read = {name: model.get_value_ptr(name) for name in ("recharge", "head")}.get
        for action in random.integers(6, size=120):
            node, rate = random.integers(5), random.choice([0, 0.02])
            if action == 0 and with_mirrors:
                read("recharge")[node] = rate
            elif action <= 1:
                model.set_value_at_indices("recharge", [node], [rate])
            elif action == 2:
                model.set_value("recharge", np.full(5, rate))
            elif action == 3:
                model.update()
            elif action == 4:
                state = model.save_state()
            else:
                model.load_state(state)
            seen.append([*read("recharge"), *read("head")])
        return seen

    assert play(with_mirrors=True) == play(with_mirrors=False)


def test_a_matrix_head_moves_on_in_its_array_and_can_be_put_back(model):
    head = model.get_value_ptr("matrix_head")
    model.set_value("matrix_head_rate", np.full(5, 0.01))
    for time in (100, 200):
        head[:] = 3
        model.set_value("depth", model.get_value_ptr("depth"))
        model.update_until(time)
        assert head == pytest.approx(4)
    model.update_until(300)
    assert model.get_value("matrix_head") == pytest.approx(5)
