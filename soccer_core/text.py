"""Text files and tables of numbers, however an editor or a spreadsheet saved them."""

import codecs
import csv
import math
import re
from collections.abc import Sequence
from pathlib import Path

from soccer_core.settings import BadInput

MAX_SIZE = 16 << 20  # bytes

_MARKS = {  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_REMARK = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's #DIV/0!
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)


def read_text(path: str | Path, max_size: int = MAX_SIZE) -> str:
    """The file's text, with every line ending in "\\n". Raises BadInput."""
    try:
        with Path(path).expanduser().open("rb") as file:
            data = file.read(max_size + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from None
    if len(data) > max_size:
        raise BadInput(f"{path}: larger than the limit of {max_size >> 10} KiB")
    # What is no UTF-8 is some old code page. Names and numbers are ASCII in all of them; other letters are marked.
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text:
        raise BadInput(f"{path}: not a text file; save it as plain text or CSV")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if 0 in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8-sig"


def read_table(path: str | Path, columns: Sequence[str]) -> list[tuple[float, ...]]:
    """The named columns of a CSV file, row by row. Raises BadInput, naming file, line and cause.

    A header may have the columns in any order and letter case, with units in brackets, among others. Without one
    there must be exactly these columns. Titles above the table, empty rows and lines that begin with # are skipped.
    """
    rows = _rows(path)
    wanted = [_heading(name) for name in columns]
    for index, (line, cells) in enumerate(rows):
        headings = [_heading(cell) for cell in cells]
        if set(wanted) <= set(headings):
            if twice := [name for name in wanted if headings.count(name) > 1]:
                raise BadInput(f"{path}, line {line}: two columns are named {twice[0]}")
            places, width, body = [headings.index(name) for name in wanted], len(cells), rows[index + 1 :]
            break
    else:
        places, body = _unnamed_columns(path, rows, columns)
        width = places[-1] + 1
    if not body:
        raise BadInput(f"{path}: no rows of numbers")
    table = []
    for line, cells in body:
        if len(cells) > width:
            raise BadInput(f"{path}, line {line}: more cells than columns; with decimal commas, separate cells by ;")
        padded = cells + [""] * width
        where = f"{path}, line {line}"
        table.append(tuple(_number(padded[at], name, where) for at, name in zip(places, columns, strict=True)))
    return table


def read_headings(path: str | Path) -> set[str]:
    """Every word that might name a column, in lower case, for telling one kind of table from another."""
    return {_heading(cell) for _, cells in _rows(path) for cell in cells if not _NUMBER.fullmatch(cell)}


Rows = list[tuple[int, list[str]]]  # line number and cells


def _rows(path: str | Path) -> Rows:
    lines = [(n, line) for n, line in enumerate(read_text(path).split("\n"), 1) if not _REMARK.match(line)]
    numeric = [line for _, line in lines if re.search(r"\d", line)]
    # A comma may be a decimal mark, so it is the separator only when most rows have no other.
    separator = next((mark for mark in ";\t|," if 2 * sum(mark in line for line in numeric) >= len(numeric)), None)
    rows = []
    for number, line in lines:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if separator else line.split()
        except csv.Error as error:
            raise BadInput(f"{path}, line {number}: {error}") from None
        cells = [cell.strip().replace("−", "-") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _unnamed_columns(path: str | Path, rows: Rows, columns: Sequence[str]) -> tuple[list[int], Rows]:
    """Where the columns lie when no header names them, and the rows from the first that holds a number."""
    first = next((i for i, (_, cells) in enumerate(rows) if any(map(_NUMBER.fullmatch, cells))), None)
    if first is None:
        raise BadInput(f"{path}: no rows of numbers under the columns {', '.join(columns)}")
    line, cells = rows[first]
    places = [at for at, cell in enumerate(cells) if cell]
    if first and sum(map(bool, rows[first - 1][1])) >= max(len(places), 2):  # a header, with names that are not ours
        line, cells = rows[first - 1]
    elif len(places) == len(columns):
        return places, rows[first:]
    raise BadInput(f"{path}, line {line}: expected the columns {', '.join(columns)}, found {', '.join(cells)[:80]!r}")


def _heading(cell: str) -> str:
    """ "Kick Speed (m/s)" is kick_speed."""
    return "_".join(re.findall(r"[^\W_]+", re.split(r"[(\[]", cell)[0].lower()))


def _number(cell: str, column: str, where: str) -> float:
    if not _NUMBER.fullmatch(cell) or not math.isfinite(number := float(cell.replace(",", "."))):
        raise BadInput(f"{where}: {column} must be a number, not {cell[:40]!r}")
    return number
