"""MODFLOW's units of time and length."""

from dataclasses import dataclass

from ...errors import EstavelleError

# Each in the order of MODFLOW's own codes, which start at 1.
SECONDS_IN = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0, "years": 365.25 * 86400}
METRES_IN = {"feet": 0.3048, "meters": 1.0, "centimeters": 0.01}
SIZES = {"time_units": SECONDS_IN, "length_units": METRES_IN}
PACKAGES = {"time_units": "TDIS", "length_units": "DIS, DISV or DISU"}


@dataclass(frozen=True)
class Units:
    """The size in SI of one of MODFLOW's units."""

    time: float
    length: float

    @property
    def flow(self) -> float:
        return self.length**3 / self.time

    @property
    def conductance(self) -> float:
        return self.length**2 / self.time


def unit_name(option: str, given: str) -> str:
    """MODFLOW's spelling of a unit that the user gave."""
    name = given.strip().lower().replace("metre", "meter").replace("foot", "feet")
    for known in SIZES[option]:
        if known in (name, name + "s"):
            return known
    raise EstavelleError("invalid_value", f'{option} is "{given}"; it must be {_choices(option)}.')


def resolve_units(codes: dict[str, int], given: dict[str, str | None]) -> Units:
    """From the files' codes, where 0 is "not given", and the names that the user gave beside them."""
    sizes, missing = {}, []
    for option, known in SIZES.items():
        in_files = list(known)[codes[option] - 1] if codes[option] else None
        asked = unit_name(option, name) if (name := given[option]) else None
        if in_files and asked and in_files != asked:
            raise EstavelleError(
                "invalid_value",
                f"{option} is {asked}, but the {PACKAGES[option]} file says {in_files}. Leave it out.",
            )
        if unit := in_files or asked:
            sizes[option] = known[unit]
        else:
            missing.append(option)
    if missing:
        questions = [
            f"The MODFLOW model does not state its {option.replace('_', ' ')}. Which are they: "
            f"{_choices(option)}? Give {option} (--{option.replace('_', '-')}), "
            f"or add {option.upper()} to the options of the {PACKAGES[option]} file."
            for option in missing
        ]
        raise EstavelleError("units_needed", "\n".join(questions), problems=missing)
    return Units(time=sizes["time_units"], length=sizes["length_units"])


def _choices(option: str) -> str:
    *others, last = SIZES[option]
    return f"{', '.join(others)} or {last}"
