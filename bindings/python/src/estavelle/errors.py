from collections.abc import Iterable


class EstavelleError(Exception):
    """Every refusal and failure. `code` is stable; the message names the place and the remedy."""

    def __init__(
        self, code: str, message: str, problems: Iterable[str] = (), index: int | None = None
    ) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self.problems = tuple(problems)
        """For `invalid_model`, one line for each problem found."""
        self.index = index
        """For a batch, the place of the call that failed."""

    def __str__(self) -> str:
        return self.message


class ServerError(EstavelleError):
    """The server could not be started or reached, or has died. The fault is not the model's."""


class EstavelleWarning(UserWarning):
    """A reason not to trust the numbers of a run. `code` is that of the warning in its summary."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message
