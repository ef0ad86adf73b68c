"""Why a file is refused."""

from ..errors import InvalidRequestError


class FormatError(InvalidRequestError):
    """The file cannot be read as asked. `line` counts from 1, and is a row in a workbook.

    A message names the way out as `option=value`, in backticks.
    """

    def __init__(self, message: str, line: int | None = None) -> None:
        self.reason = message
        self.line = None if line is None else int(line)
        super().__init__(message if line is None else f"line {line}: {message}")


class FileLimitError(FormatError):
    code = "limit_exceeded"
