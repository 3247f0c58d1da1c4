"""`estavelle couple`"""

import argparse
import math
import sys
from pathlib import Path

from ..errors import EstavelleError
from .coupler import Coupler
from .modflow import Modflow6
from .modflow.units import SIZES
from .results import FILES, CoupledResults
from .settings import Settings

DONE, RUN_FAILED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
USERS_MISTAKES = ("invalid_model", "invalid_value", "units_needed", "results_exist")
WORKSPACE = "modflow"


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    try:
        if not options.force and any((options.out / name).exists() for name in FILES):
            raise EstavelleError(
                "invalid_value",
                f"{options.out} holds earlier results. Add --force to replace them, or change --out.",
            )
        results = _run(_start(options), options.out)
    except (EstavelleError, OSError) as error:
        print(error, file=sys.stderr)
        return BAD_INPUT if isinstance(error, EstavelleError) and error.code in USERS_MISTAKES else RUN_FAILED
    except (KeyboardInterrupt, EOFError):
        return INTERRUPTED
    print(_summary(results, options.out))
    return DONE


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "estavelle couple", description="Run a conduit model together with a MODFLOW 6 simulation."
    )
    add = parser.add_argument
    add("model", help="conduit model file, YAML or JSON")
    add("simulation", help="the folder of mfsim.nam, which is only read")
    add(
        "--libmf6", metavar="FILE", help="MODFLOW's shared library (default: $LIBMF6, conda's, or beside mf6)"
    )
    add("-o", "--out", type=Path, default="out", metavar="FOLDER", help="where the results go (default: out)")
    add("--force", action="store_true", help="replace the results of an earlier run")
    add("--flow-model", metavar="NAME", help="the GWF model with the conduits, if there are several")
    for option, units in SIZES.items():
        add(_flag(option), metavar="UNIT", help=f"if the files omit it: {', '.join(units)}")
    add(
        "--conductance",
        type=_conductance,
        metavar="M2/S",
        help="of each node, in place of the model file's; or auto, to take it from the cells",
    )
    add(
        "--skin", type=float, metavar="S", help="the walls' skin factor, with --conductance auto (default: 0)"
    )
    add(
        "--cell",
        type=_cell,
        action="append",
        metavar="NODE=CELL",
        help="a node's cell as MODFLOW's files name it, such as A12=2,14,7",
    )
    add(
        "--sinkhole",
        type=_sinkhole,
        action="append",
        metavar="NODE=SHARE",
        help="takes a share of the recharge",
    )
    add("--sinkhole-radius", type=float, default=math.inf, metavar="M", help="how far a sinkhole draws from")
    add("--interval", type=float, metavar="S", help="between points of the hydrographs (default: each step)")
    add("--single-pass", action="store_true", help="do not iterate transient steps")
    for name, meaning in (
        ("tolerance", "as a share of the exchange"),
        ("head_tolerance", "in metres"),
        ("max_iterations", "in a step"),
    ):
        default = getattr(Settings, name)
        add(_flag(name), type=type(default), default=default, help=f"{meaning} (default: {default})")
    return parser


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _conductance(text: str) -> float | str:
    try:
        return text if text == "auto" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" must be auto, or a number of m2/s') from None


def _cell(text: str) -> tuple[str, tuple[int, ...]]:
    node, _, cell = text.rpartition("=")
    try:
        return node, tuple(int(number) for number in (cell if node else "").split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" must be a node and its cell, as in A12=2,14,7') from None


def _sinkhole(text: str) -> tuple[str, float]:
    node, _, share = text.rpartition("=")
    try:
        return node, float(share if node else "")
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" must be a node and its share, as in A12=0.3') from None


def _start(options: argparse.Namespace) -> Coupler:
    """On a terminal, asks for the units that the simulation does not state."""
    matrix = Modflow6(
        options.simulation,
        options.libmf6,
        workspace=options.out / WORKSPACE,
        model=options.flow_model,
        time_units=options.time_units,
        length_units=options.length_units,
        sinkholes=dict(options.sinkhole or ()),
        sinkhole_radius=options.sinkhole_radius,
        cells=dict(options.cell or ()),
    )
    settings = {
        name: getattr(options, name) for name in (*vars(Settings()), "conductance", "skin", "out", "force")
    }
    try:
        return Coupler(options.model, matrix, **settings)
    except EstavelleError as error:
        if error.code != "units_needed" or not sys.stdin.isatty():
            raise
        for option in error.problems:
            question = f"MODFLOW's {option.replace('_', ' ')} ({', '.join(SIZES[option])}): "
            setattr(options, option, input(question))
    return _start(options)


def _run(coupler: Coupler, out: Path) -> CoupledResults:
    """A run that ends early keeps the steps that it has finished."""
    early_notes = coupler.notes
    _print_notes(early_notes)
    try:
        with coupler:
            results = coupler.run(progress=sys.stderr.isatty())
    except (EstavelleError, KeyboardInterrupt) as error:
        results = coupler.results()
        if coupler.time or results.recording:
            interrupted = EstavelleError("interrupted", "The run was interrupted.")
            results.write(out, error if isinstance(error, EstavelleError) else interrupted)
        raise
    results.write(out)
    _print_notes([note for note in results.notes if note not in early_notes])
    return results


def _print_notes(notes: list[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)


def _summary(results: CoupledResults, out: Path) -> str:
    iterations = results.steps.iterations
    steps = "1 step" if len(iterations) == 1 else f"{len(iterations)} steps"
    budget = results.budget.rename(columns={"inflow": "in, m3", "outflow": "out, m3"})
    return "\n".join(
        [
            f"Ran {steps} in {sum(results.seconds.values()):.1f} s, "
            f"with {iterations.mean():.1f} iterations a step and at most {iterations.max()}.",
            budget.to_string(float_format="{:.6g}".format),
            f"The joint budget closes to {abs(results.water_balance['relative_error']):.1e}.",
            f"Results are in {out}, and MODFLOW's own in {out / WORKSPACE}.",
        ]
    )
