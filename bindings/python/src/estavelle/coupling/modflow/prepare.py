"""Finds the flow model in a working copy, and readies it for coupling."""

from dataclasses import dataclass
from pathlib import Path

from ...errors import EstavelleError
from .input_text import Entry, append_to_block, entries, read_text, replace_words, write_text
from .working_copy import SIMULATION_FILE, WorkingCopy

PACKAGE = "ESTAVELLE"
OUTER_MAXIMUM_BY_COMPLEXITY = {"SIMPLE": 25, "MODERATE": 50, "COMPLEX": 100}
OUTER_ITERATIONS_IN_A_STEP = 5000
"""MODFLOW sizes its arrays for one solution of a step, and a coupled step has many."""


@dataclass(frozen=True)
class Setup:
    """What the simulation's files say. Names are in capitals, as in MODFLOW's memory."""

    folder: Path
    model: str
    solutions: list[list[str]]
    """The models of each solution, in the order of solving."""
    solution: int
    """The flow model's, from 1."""
    outer_maximum: int
    """The user's limit on one solution of a step."""
    has_time_series: bool


def prepare(copy: WorkingCopy, model: str | None, node_count: int) -> Setup:
    """Adds an API package with room for every node, and a solver file with room for repeated solutions."""
    simulation = read_text(copy.folder / SIMULATION_FILE)
    lines = list(entries(simulation))
    flow = _choose_model([e for e in lines if e.block == "MODELS" and e.keyword == "GWF6"], model)
    name = flow.word(2).upper()
    solvers = _solvers([entry for entry in lines if entry.block == "SOLUTIONGROUP"])
    solutions = [[word.text.upper() for word in solver.words[2:]] for solver in solvers]
    place = next((k for k, models in enumerate(solutions) if name in models), None)
    if place is None:
        raise _refusal(f"{SIMULATION_FILE} gives model {name} no solution. Add it to an IMS6 line.")

    _add_package(copy.folder, flow.word(1), node_count)
    outer_maximum, solver = _widen_solver(read_text(copy.folder / solvers[place].word(1)))
    write_text(copy.folder / "estavelle-solver.ims", solver)
    write_text(
        copy.folder / SIMULATION_FILE,
        replace_words(simulation, {solvers[place].words[1]: "estavelle-solver.ims"}),
    )
    has_time_series = bool(copy.keywords & {"TS6", "TAS6"})
    return Setup(copy.folder, name, solutions, place + 1, outer_maximum, has_time_series)


def _choose_model(models: list[Entry], wanted: str | None) -> Entry:
    matching = [entry for entry in models if wanted is None or entry.word(2).upper() == wanted.upper()]
    if len(matching) == 1:
        return matching[0]
    if not models:
        raise _refusal(f"{SIMULATION_FILE} lists no groundwater flow model (GWF6).")
    problem = f'has no flow model "{wanted}"' if wanted else "has several flow models"
    names = ", ".join(entry.word(2) for entry in models)
    raise _refusal(
        f"The simulation {problem}. Give the one with the conduits as model (--flow-model): {names}."
    )


def _solvers(lines: list[Entry]) -> list[Entry]:
    if len({entry.block_start for entry in lines}) > 1:
        raise _refusal(
            f"{SIMULATION_FILE} has several solution groups, which MODFLOW's library cannot step from "
            "outside. Put the solutions in one group."
        )
    if any(entry.keyword == "MXITER" and entry.word(1) != "1" for entry in lines):
        raise _refusal(
            f"{SIMULATION_FILE} repeats its solution group (MXITER), which MODFLOW's library cannot do "
            "within a coupled step. Remove MXITER, and put models that depend on each other in one solution."
        )
    return [entry for entry in lines if entry.keyword != "MXITER"]


def _add_package(folder: Path, name_file: str, node_count: int) -> None:
    text = read_text(folder / name_file)
    if any(entry.keyword == "DISU6" for entry in entries(text)):
        raise _refusal(
            f"{name_file} has a DISU grid, whose cells need have no outline or layer, so conduit nodes "
            "cannot be placed in them. Use DIS or DISV."
        )
    write_text(
        folder / name_file, append_to_block(text, "PACKAGES", f"API6 estavelle-exchange.api {PACKAGE}")
    )
    package = append_to_block("", "OPTIONS", "SAVE_FLOWS")
    write_text(
        folder / "estavelle-exchange.api", append_to_block(package, "DIMENSIONS", f"MAXBOUND {node_count}")
    )


def _widen_solver(text: str) -> tuple[int, str]:
    """Returns the user's OUTER_MAXIMUM, and the text with a greater one after it, which MODFLOW takes."""
    settings = {entry.keyword: entry.word(1).upper() for entry in entries(text)}
    given = settings.get("OUTER_MAXIMUM", "")
    usual = OUTER_MAXIMUM_BY_COMPLEXITY.get(
        settings.get("COMPLEXITY", ""), OUTER_MAXIMUM_BY_COMPLEXITY["SIMPLE"]
    )
    limit = int(given) if given.isdigit() else usual
    return limit, append_to_block(text, "NONLINEAR", f"OUTER_MAXIMUM {limit + OUTER_ITERATIONS_IN_A_STEP}")


def _refusal(message: str) -> EstavelleError:
    return EstavelleError("invalid_model", message)
