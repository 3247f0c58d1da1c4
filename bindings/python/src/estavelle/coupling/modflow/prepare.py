"""Finds the flow model in a working copy, and readies it for coupling."""

from dataclasses import dataclass
from pathlib import Path

from ...errors import EstavelleError
from .input_text import Entry, append_to_block, entries, read_text, replace_words, write_text
from .working_copy import SIMULATION_FILE, WorkingCopy

PACKAGE = "ESTAVELLE"
PACKAGE_FILE = "estavelle-exchange.ghb"
ELEVATION = "ELEVATION"
"""The auxiliary variable from which BUY takes a boundary's level."""
DEPENDENT_VARIABLES = {"GWF6": "HEAD", "GWT6": "CONCENTRATION", "GWE6": "TEMPERATURE"}
OUTER_MAXIMUM_BY_COMPLEXITY = {"SIMPLE": 25, "MODERATE": 50, "COMPLEX": 100}
OUTER_ITERATIONS_IN_A_STEP = 5000
"""MODFLOW sizes its arrays for one solution of a step, and a coupled step has many."""


@dataclass(frozen=True)
class Transport:
    """A GWT or GWE model that the flow model feeds."""

    name: str
    is_heat: bool
    name_file: str
    auxiliary: str
    """The package's variable with the concentration or temperature of the conduits' water."""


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
    has_adaptive_steps: bool
    has_buoyancy: bool
    transport: list[Transport]
    start_date: str | None

    @property
    def auxiliary(self) -> list[str]:
        return [model.auxiliary for model in self.transport] + [ELEVATION] * self.has_buoyancy

    @property
    def heat_models(self) -> list[Transport]:
        return [model for model in self.transport if model.is_heat]

    @property
    def notes(self) -> list[str]:
        return [
            f"In model {model.name}, water from the conduits "
            + ("has the temperature of the cell that it enters." if model.is_heat else "carries no solute.")
            for model in self.transport
        ]


def prepare(copy: WorkingCopy, model: str | None, link_count: int) -> Setup:
    """Adds a package with room for so many links, and a solver file with room for repeated solutions."""
    simulation = read_text(copy.folder / SIMULATION_FILE)
    lines = list(entries(simulation))
    flow = _choose_model([e for e in lines if e.block == "MODELS" and e.keyword == "GWF6"], model)
    name = flow.word(2).upper()
    solvers = _solvers([entry for entry in lines if entry.block == "SOLUTIONGROUP"])
    solutions = [[word.text.upper() for word in solver.words[2:]] for solver in solvers]
    place = next((k for k, models in enumerate(solutions) if name in models), None)
    if place is None:
        raise _refusal(f"{SIMULATION_FILE} gives model {name} no solution. Add it to an IMS6 line.")

    outer_maximum, solver = _widen_solver(read_text(copy.folder / solvers[place].word(1)))
    write_text(copy.folder / "estavelle-solver.ims", solver)
    write_text(
        copy.folder / SIMULATION_FILE,
        replace_words(simulation, {solvers[place].words[1]: "estavelle-solver.ims"}),
    )
    timing = [read_text(copy.folder / entry.word(1)) for entry in lines if entry.keyword == "TDIS6"]
    dates = [e.word(1) for text in timing for e in entries(text) if e.keyword == "START_DATE_TIME"]
    setup = Setup(
        copy.folder,
        name,
        solutions,
        place + 1,
        outer_maximum,
        has_time_series=bool(copy.keywords & {"TS6", "TAS6"}),
        has_adaptive_steps="ATS6" in copy.keywords,
        has_buoyancy=any(e.keyword == "BUY6" for e in entries(read_text(copy.folder / flow.word(1)))),
        transport=_transport_models(lines, name),
        start_date=dates[-1] if dates else None,
    )
    _add_package(setup, flow.word(1), link_count)
    for entry in lines:
        if entry.block == "MODELS" and entry.keyword in DEPENDENT_VARIABLES:
            _add_output_control(copy.folder, entry)
    for transport in setup.transport:
        _add_source(copy.folder, transport)
    return setup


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


def _transport_models(lines: list[Entry], flow: str) -> list[Transport]:
    fed = {e.word(3).upper() for e in lines if e.block == "EXCHANGES" and e.word(2).upper() == flow}
    models = [
        e for e in lines if e.block == "MODELS" and e.keyword in ("GWT6", "GWE6") and e.word(2).upper() in fed
    ]
    return [
        Transport(entry.word(2).upper(), entry.keyword == "GWE6", entry.word(1), f"{PACKAGE}-{number}")
        for number, entry in enumerate(models, 1)
    ]


def _add_package(setup: Setup, name_file: str, link_count: int) -> None:
    text = read_text(setup.folder / name_file)
    write_text(setup.folder / name_file, append_to_block(text, "PACKAGES", f"GHB6 {PACKAGE_FILE} {PACKAGE}"))
    package = append_to_block("", "OPTIONS", "SAVE_FLOWS")
    if setup.auxiliary:
        package = append_to_block(package, "OPTIONS", f"AUXILIARY {' '.join(setup.auxiliary)}")
    write_text(setup.folder / PACKAGE_FILE, append_to_block(package, "DIMENSIONS", f"MAXBOUND {link_count}"))


def _add_output_control(folder: Path, model: Entry) -> None:
    """Spells out the default. For a model without OC, MODFLOW 6.8.1 may open a file of a random name."""
    text, own = read_text(folder / model.word(1)), f"estavelle-{model.keyword.lower()}.oc"
    if not any(entry.keyword == "OC6" for entry in entries(text)):
        printed = f"PRINT {DEPENDENT_VARIABLES[model.keyword]} LAST\n  PRINT BUDGET LAST"
        write_text(folder / own, f"BEGIN OPTIONS\nEND OPTIONS\nBEGIN PERIOD 1\n  {printed}\nEND PERIOD\n")
        write_text(folder / model.word(1), append_to_block(text, "PACKAGES", f"OC6 {own}"))


def _add_source(folder: Path, model: Transport) -> None:
    """Gives the model an SSM file of its own, since it may have none, or share one."""
    text, own = read_text(folder / model.name_file), f"{model.auxiliary.lower()}.ssm"
    if given := next((entry for entry in entries(text) if entry.keyword == "SSM6"), None):
        sources, text = read_text(folder / given.word(1)), replace_words(text, {given.words[1]: own})
    else:
        sources, text = "", append_to_block(text, "PACKAGES", f"SSM6 {own}")
    write_text(folder / own, append_to_block(sources, "SOURCES", f"{PACKAGE} AUX {model.auxiliary}"))
    write_text(folder / model.name_file, text)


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
