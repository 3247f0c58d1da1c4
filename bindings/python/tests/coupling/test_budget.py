import pytest

from estavelle.coupling.budget import ConduitBudget

from support import ROOT


def test_each_type_of_boundary_is_on_its_side_of_the_budget(reused_model):
    reused_model.initialize(ROOT / "test/fixtures/boundary-types-1/model.yaml")
    budget = ConduitBudget(reused_model)
    reused_model.update_until(120)
    terms = budget.volumes(reused_model.get_value("exchange_volume"), sinkholes=0, withheld=0)
    gains = {term: entered - left for term, (entered, left) in terms.items()}
    boundaries = {term.split()[1]: gain for term, gain in gains.items() if term.startswith("boundary ")}
    assert set(boundaries) == {"inflow", "head", "depth", "diffuse", "rain", "outfall", "spring"}
    assert boundaries["inflow"] == pytest.approx(0.05 * 120)
    # A wrong sign would leave twice that boundary's volume unexplained.
    assert min(map(abs, boundaries.values())) > 0.01
    assert "other" not in terms
    assert sum(gains.values()) == pytest.approx(0, abs=1e-6)
