"""Checks that MODFLOW's time 0 is the conduit model's."""

import re
from datetime import UTC, datetime

from ...errors import EstavelleError

OTHER_FORMS = ("%Y-%m-%dT%H:%M:%S", "%Y-%m-%d", "%Y/%m/%d", "%Y-%m", "%Y")
DAY_AND_MONTH_FIRST = ("%m/%d/%Y", "%d/%m/%Y", "%m-%d-%Y", "%d-%m-%Y", "%d.%m.%Y")


def check_start(text: str | None, start: datetime | None) -> list[str]:
    """Returns any notes. A START_DATE_TIME without a zone is taken in that of the conduit model."""
    if not text or start is None:
        return []
    dates = [date if date.tzinfo else date.replace(tzinfo=start.tzinfo or UTC) for date in _readings(text)]
    if not dates:
        return [f'START_DATE_TIME is "{text}", which is no date to compare with time.start.']
    if start in dates:
        return []
    raise EstavelleError(
        "invalid_model",
        f"MODFLOW starts at {text} (START_DATE_TIME), and the conduit model at {start.isoformat()} "
        "(time.start). Both must start together, or dated series would act at the wrong time. Set time.start "
        f"to {dates[0].isoformat()}, or correct the TDIS file.",
    )


def _readings(text: str) -> list[datetime]:
    """MODFLOW takes any text, and 2/3/2020 may be either of two days."""
    try:
        return [datetime.fromisoformat(text.upper())]
    except ValueError:
        pass
    dates = []
    for form in (*OTHER_FORMS, *DAY_AND_MONTH_FIRST):
        try:
            dates.append(datetime.strptime(re.sub(r"\s+", "T", text), form))
        except ValueError:
            continue
    return dates
