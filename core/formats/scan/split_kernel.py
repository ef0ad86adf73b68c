"""The kernel that splits lines into cells. Its input always ends in a line end, which stops every scan."""

from ...jit import Bytes, Int32s, Int64s, entry, kernel

TAB, LF, CR, SPACE, APOSTROPHE, HASH, SLASH, BACKTICK = b"\t\n\r '#/`"
PLUS, MINUS, EQUALS, AT = b"+-=@"

# What a byte at the start of a line means.
NO_COMMENT, COMMENT, COMMENT_IF_SPACED = range(3)

# The places in `state`.
DELIMITER, QUOTE, MAX_WIDTH, LINE, COMMENTS, UNSPACED_COMMENT_LINE, CONSUMED = range(7)

_UNCLOSED = -1
_NOT_QUOTED = -2


@kernel
def _is_line_end(byte: int) -> bool:
    return int(byte) in (LF, CR)


@kernel
def _is_blank(byte: int, delimiter: int) -> bool:
    return byte == SPACE or (byte == TAB and delimiter != TAB)


@kernel
def _skip_blanks(data: Bytes, at: int, delimiter: int) -> int:
    """The place after any blanks. No-break spaces count, as do byte-order marks inside joined files."""
    while True:
        if _is_blank(data[at], delimiter):
            at += 1
        elif data[at] == 0xC2 and data[at + 1] == 0xA0:
            at += 2
        elif data[at] == 0xEF and data[at + 1] == 0xBB and data[at + 2] == 0xBF:
            at += 3
        else:
            return at


@kernel
def _trim(data: Bytes, start: int, end: int) -> int:
    """The end of a cell without its trailing blanks."""
    while end > start:
        if data[end - 1] == SPACE or data[end - 1] == TAB:
            end -= 1
        elif data[end - 1] == 0xA0 and data[end - 2] == 0xC2:
            end -= 2
        else:
            break
    return end


@kernel
def _ends_cell(byte: int, delimiter: int) -> bool:
    return byte == delimiter or _is_line_end(byte) or (byte == TAB and delimiter == SPACE)


@kernel
def _line_end(data: Bytes, at: int) -> int:
    while not _is_line_end(data[at]):
        at += 1
    return at


@kernel
def _closing_quote(data: Bytes, opening: int, delimiter: int) -> int:
    """The place of the quote that ends a cell, or _UNCLOSED.

    A cell that goes on after its quotes, such as `"Weird" Al`, gives _NOT_QUOTED.
    """
    quote = data[opening]
    at = opening + 1
    while at < len(data):
        if data[at] != quote:
            at += 1
        elif data[at + 1] == quote:
            at += 2
        else:
            after = at + 1 if delimiter == SPACE else _skip_blanks(data, at + 1, delimiter)
            return at if _ends_cell(data[after], delimiter) else _NOT_QUOTED
    return _UNCLOSED


@kernel
def _guards_formula(data: Bytes, at: int) -> bool:
    """Whether a quoted cell starts with the apostrophe that keeps a spreadsheet from running it."""
    if data[at] != APOSTROPHE or data[at - 1] == APOSTROPHE:
        return False
    while data[at] == APOSTROPHE:
        at += 1
    return int(data[at]) in (EQUALS, PLUS, MINUS, AT, TAB, CR)


@kernel
def _unquote(data: Bytes, start: int, closing: int) -> tuple[int, int]:
    """Rewrite a quoted cell in place. Return its new end, and the line ends in it."""
    quote = data[closing]
    end = start
    line_ends = 0
    at = start + _guards_formula(data, start)
    while at < closing:
        byte = data[at]
        line_ends += byte == LF or (byte == CR and data[at + 1] != LF)
        data[end] = byte
        end += 1
        at += 2 if byte == quote else 1
    return end, line_ends


@kernel
def _is_foreign_comment(data: Bytes, at: int) -> bool:
    """Whether a line starts with `// `, or is the fence around text copied from Markdown."""
    if data[at] == SLASH:
        return data[at + 1] == SLASH and data[at + 2] == SPACE
    return data[at] == BACKTICK and data[at + 1] == BACKTICK and data[at + 2] == BACKTICK


@entry
def split_rows(
    data: Bytes, marks: Bytes, state: Int64s, starts: Int32s, ends: Int32s, firsts: Int32s, lines: Int64s
) -> int:
    """Return the number of rows, whose cells are `firsts[row]` to `firsts[row + 1]`.

    Comment lines give no row, and empty cells at a row's end are left out. The scan stops before a row whose
    quote is still open. The delimiter SPACE stands for any run of blanks. The cell at MAX_WIDTH takes the
    rest of its line.
    """
    delimiter = state[DELIMITER]
    quote = state[QUOTE]
    max_width = state[MAX_WIDTH]
    at = 0
    rows = 0
    firsts[0] = 0
    state[CONSUMED] = 0
    while at < len(data):
        at = _skip_blanks(data, at, delimiter)
        byte = data[at]
        line = state[LINE]
        cell = firsts[rows]
        foreign = marks[HASH] != NO_COMMENT and _is_foreign_comment(data, at)
        spaced = marks[byte] != NO_COMMENT and (data[at + 1] <= SPACE or data[at + 1] == byte)
        if foreign or spaced or marks[byte] == COMMENT:
            state[COMMENTS] += 1
            if not (foreign or spaced):
                state[UNSPACED_COMMENT_LINE] = line
            at = _line_end(data, at)
        else:
            lines[rows] = line
            firsts[rows + 1] = cell
            while not _is_line_end(data[at]):
                start = at
                column = cell - firsts[rows]
                if delimiter == SPACE and column >= 2 and data[at] == HASH and marks[HASH] == COMMENT:
                    at = _line_end(data, at)
                    break
                closing = _closing_quote(data, at, delimiter) if data[at] == quote else _NOT_QUOTED
                if closing == _UNCLOSED:
                    return rows
                if closing != _NOT_QUOTED:
                    start += 1
                    end, line_ends = _unquote(data, start, closing)
                    line += line_ends
                    at = _skip_blanks(data, closing + 1, delimiter)
                else:
                    if column + 1 == max_width:
                        at = _line_end(data, at)
                    while not _ends_cell(data[at], delimiter):
                        at += 1
                    end = _trim(data, start, at)
                starts[cell] = start
                ends[cell] = end
                cell += 1
                if end > start:
                    firsts[rows + 1] = cell
                at = _skip_blanks(data, at + (data[at] == delimiter), delimiter)
            rows += 1
        at += 2 if data[at] == CR and at + 1 < len(data) and data[at + 1] == LF else 1
        state[LINE] = line + 1
        state[CONSUMED] = at
    return rows
