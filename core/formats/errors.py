"""Why a file is refused."""

from ..errors import InvalidRequestError


class FormatError(InvalidRequestError):
    """The file cannot be read as asked. `line` counts from 1, and is a row in a workbook.

    A message names the option that solves the problem as `option=value`, in backticks. `reason` is the
    message without its line.
    """

    def __init__(self, message: str, line: int | None = None) -> None:
        self.reason = message
        self.line = None if line is None else int(line)
        super().__init__(message if line is None else f"line {line}: {message}")


class FileLimitError(FormatError):
    """The file is too large in some way.

    `limit` is the field of `ReadOptions` that it exceeds, or None where the limit is fixed. `cause` is the
    reason without the name of that field, for a caller that has its own name for the limit.
    """

    code = "limit_exceeded"

    def __init__(self, cause: str, line: int | None = None, limit: str | None = None) -> None:
        self.cause = cause
        self.limit = limit
        super().__init__(f"{cause} (`{limit}`)" if limit else cause, line)
