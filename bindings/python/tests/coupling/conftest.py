import pytest

from estavelle.coupling import Modflow6, couple


@pytest.fixture
def mf6():
    import flopy

    return flopy.mf6


@pytest.fixture
def coupled(tmp_path, reused_model):
    """Writes a simulation and couples it, with MODFLOW's output in `run`. `matrix` goes to `Modflow6`."""

    def coupled(simulation, cave, matrix=(), **options):
        simulation.write_simulation()
        reused_model.initialize(cave)
        aquifer = Modflow6(simulation.sim_path, workspace=tmp_path / "run", **dict(matrix))
        return couple(reused_model, aquifer, **options)

    return coupled
