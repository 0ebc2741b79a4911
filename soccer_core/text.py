"""Text files and tables of numbers, however an editor or a spreadsheet saved them."""

import codecs
import csv
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from soccer_core.files import warn
from soccer_core.settings import BadInput
from soccer_core.units import SHARE, find_unit

MAX_SIZE = 16 << 20  # bytes

_MARKS = {  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's #DIV/0!
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,. '’])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?")  # 1,234.5 or 1 234,5
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # 4,152 is about four, or about four thousand
_ENDING = re.compile(r"[^\d.,]*")  # matched on a reversed cell, it finds the "m/s" of "1.9 m/s"
_NEAR_THOUSAND = 100  # a doubtful number counts in thousands if the other numbers of its column reach this
_HEADING_WORDS = 4  # the most words in a unit that follows a column's name without brackets, as in "in mm per s"

Rows = list[tuple[int, list[str]]]  # each row's line number and cells


class Heading(NamedTuple):
    """What stands above a column: "Kick Speed (m/s)" has the name kick_speed and the unit "m/s"."""

    name: str
    unit: str = ""


def read_text(path: str | Path, max_size: int = MAX_SIZE) -> str:
    """Returns the file's text, with every line ending in "\\n". Raises BadInput."""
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
    """Returns the encoding by the byte-order mark. With none, a zero byte in the first letter means UTF-16."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if 0 in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8-sig"


def read_table(path: str | Path, columns: Sequence[str], gaps: bool = False) -> list[tuple[float, ...]]:
    """Returns the named columns of a CSV file, row by row, in metres and seconds. Raises BadInput, with line and cause.

    A column that is asked for as "speed (m/s)" may be in any unit of speed, named in its heading, in a row under the
    headings, or in each cell. The columns may stand in any order and letter case, among others; with no headings there
    must be exactly these. Titles, empty rows and lines that begin with # are skipped. With `gaps`, an empty cell
    is NaN.
    """
    rows, wanted = _rows(path), [_heading(column) for column in columns]
    headings, body = _header(path, rows, [each.name for each in wanted])
    if not body:
        raise BadInput(f"{path}: no rows of numbers")
    for line, cells in body:
        if len(cells) > len(headings):
            raise BadInput(f"{path}, line {line}: more cells than columns; with decimal commas, separate cells by ;")
    places = [[each.name for each in headings].index(name) for name, _ in wanted]
    texts = [[cells[place] if place < len(cells) else "" for _, cells in body] for place in places]
    decimal_marks = {_decimal_mark(_split_unit(cell)[0]) for column in texts for cell in column} - {""}
    table = []
    for (name, base), place, column in zip(wanted, places, texts, strict=True):
        reader = _ColumnReader(name, base, headings[place].unit, column, decimal_marks)
        numbers = []
        for (line, _), cell in zip(body, column, strict=True):
            try:
                numbers.append(math.nan if gaps and not cell else reader.read(cell))
            except BadInput as error:
                raise BadInput(f"{path}, line {line}: {error}") from None
        if reader.guess:
            warn(f"{path}: {reader.guess}")
        table.append(numbers)
    return list(zip(*table, strict=True))


def read_headings(path: str | Path) -> dict[str, str]:
    """Returns every name that might head a column, with its unit or "", for telling one kind of table from another."""
    rows = _rows(path)
    units: dict[str, str] = {}
    for index, (_, cells) in enumerate(rows):
        if not all(map(_NUMBER.fullmatch, cells)):
            units |= {name: unit for name, unit in _headings(rows, index)[0] if name and name not in units}
    return units


class _ColumnReader:
    """Turns the cells of one column into numbers in its base unit."""

    def __init__(self, name: str, base: str, unit: str, cells: list[str], decimal_marks: set[str]) -> None:
        self._name, self._base, self._unit, self._decimal_marks = name, base, unit, decimal_marks
        plain = (cell for cell, _ in map(_split_unit, cells) if not _DOUBTFUL.fullmatch(cell))
        self._largest = max((abs(number) for number in map(_plain_number, plain) if number), default=None)
        self.guess = ""  # how a doubtful number was read, if there was one

    def read(self, cell: str) -> float:
        """Returns the cell's value. Raises BadInput."""
        if not cell:
            raise BadInput(f"{self._name} must be a number, but its cell is empty; fill it in, or delete the row")
        digits, unit = _split_unit(cell)
        number = self._doubtful_number(digits) if _DOUBTFUL.fullmatch(digits) else _plain_number(digits)
        if number is None or (unit and not find_unit(unit)):
            raise BadInput(f"{self._name} must be a number, not {cell[:40]!r}")
        return number * self._size(unit or self._unit)

    def _size(self, text: str) -> float:
        if not text:
            return 1.0
        if (unit := find_unit(text)) and self._base in ("", unit.base):
            return unit.size
        examples = {"m": "m, cm or mm", "s": "s or ms", "m/s": "m/s, mm/s or km/h", SHARE: "0-1, 0-255 or %"}
        advice = f"; use one such as {examples[self._base]}" if self._base else ""
        raise BadInput(f"cannot read {self._name} in the unit {text[:40]!r}{advice}")

    def _doubtful_number(self, cell: str) -> float:
        """Reads a number such as 4,152 by the table's decimal mark, or else by the size of the rest of its column."""
        mark = cell[-4]
        decimal, whole = float(cell.replace(mark, ".")), float(cell.replace(mark, ""))
        if mark in (self._decimal_marks or {"."}):
            return decimal
        if self._largest is None:
            raise BadInput(f"{self._name} {cell!r} could be {decimal:g} or {whole:g}; write the one that you mean")
        number = whole if self._largest >= _NEAR_THOUSAND else decimal
        self.guess = self.guess or f"read {self._name} {cell!r} as {number:g}, to suit the rest of its column"
        return number


def _split_unit(cell: str) -> tuple[str, str]:
    """Returns a cell's number and the unit after it, both as text."""
    cut = len(cell) - _ENDING.match(cell[::-1]).end()  # type: ignore[union-attr]
    return cell[:cut], cell[cut:].strip()


def _plain_number(cell: str) -> float | None:
    """Returns the value of a number with either decimal mark and any thousands separator, or None if it is none."""
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    return number if _NUMBER.fullmatch(cell) and math.isfinite(number := float(cell.replace(",", "."))) else None


def _decimal_mark(cell: str) -> str:
    """Returns the decimal mark of a number that leaves no doubt about it, or else ""."""
    if grouped := _GROUPED.fullmatch(cell):
        return (grouped[3] or "")[:1]
    return next((mark for mark in ".," if mark in cell), "") if _NUMBER.fullmatch(cell) else ""


def _rows(path: str | Path) -> Rows:
    """Returns the rows that are neither empty nor comments, split at the separator that most of them use."""
    lines = [(n, line) for n, line in enumerate(read_text(path).split("\n"), 1) if not _COMMENT.match(line)]
    numeric = [line for _, line in lines if re.search(r"\d", line)]
    # A comma may be a decimal mark, so it is the separator only when most rows have no other.
    separator = next((mark for mark in ";\t|," if 2 * sum(mark in line for line in numeric) >= len(numeric)), None)
    rows = []
    for number, line in lines:
        try:
            if separator:
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            else:
                cells = re.findall(r"\S+(?: [(\[][^()\[\]]{0,20}[)\]])?", line)  # "x (cm)" is one cell
        except csv.Error as error:
            raise BadInput(f"{path}, line {number}: {error}") from None
        cells = [unicodedata.normalize("NFKC", cell).strip().replace("−", "-") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((number, cells))
    return rows


def _header(path: str | Path, rows: Rows, names: list[str]) -> tuple[list[Heading], Rows]:
    """Returns the heading of every column, and the rows of numbers under them."""
    for index, (line, cells) in enumerate(rows):
        if all(map(_NUMBER.fullmatch, cells)):
            continue
        headings, height = _headings(rows, index)
        found = [each.name for each in headings]
        if set(names) <= set(found):
            if twice := [name for name in names if found.count(name) > 1]:
                raise BadInput(f"{path}, line {line}: two columns are named {twice[0]}")
            return headings, rows[index + height :]
    first = next((index for index, (_, cells) in enumerate(rows) if any(map(_NUMBER.fullmatch, cells))), None)
    if first is None:
        raise BadInput(f"{path}: no rows of numbers under the columns {', '.join(names)}")
    line, cells = rows[first]
    filled = sum(map(bool, cells))
    if first and sum(map(bool, rows[first - 1][1])) >= max(filled, 2):  # headings, but not the ones that we need
        line, cells = rows[first - 1]
    elif filled == len(names):
        unused = iter(names)
        return [Heading(next(unused) if cell else "") for cell in cells], rows[first:]
    raise BadInput(f"{path}, line {line}: expected the columns {', '.join(names)}, found {', '.join(cells)[:80]!r}")


def _headings(rows: Rows, index: int) -> tuple[list[Heading], int]:
    """Reads a row as headings. Returns them and the number of rows that they fill, which is 2 if units stand below."""
    cells = rows[index][1]
    headings = [_heading(cell) for cell in cells]
    names = Counter(each.name for each in headings)
    for place, cell in enumerate(cells):
        if names[headings[place].name] > 1:  # beside x, the column x_min is not x in minutes
            headings[place] = _heading(cell if re.search(r"[(\[]", cell) else f"{cell} ()")
    below = [cell.strip("()[]-") for cell in rows[index + 1][1]] if index + 1 < len(rows) else []
    if any(map(_NUMBER.fullmatch, below)) or not any(map(find_unit, below)):
        return headings, 1
    units = below + [""] * len(headings)
    return [Heading(name, unit or under) for (name, unit), under in zip(headings, units, strict=False)], 2


def _heading(cell: str) -> Heading:
    """Splits a heading into name and unit, however the unit is set off: "x (cm)", "t [ms]", "x_mm" or "power %"."""
    name, *brackets = (part.strip(" )]") for part in re.split(r"[(\[]", cell.lower()))
    if notes := [note.strip() for part in brackets for note in part.split(",")]:
        unit = next(filter(find_unit, notes), notes[0])
    else:
        starts = [each.end() for each in re.finditer(r"(?<=\w)(?:[\s_/,]+|(?=%))", name)][-_HEADING_WORDS:]
        start = next((start for start in starts if find_unit(name[start:]) and not name[start:].isdigit()), len(name))
        name, unit = name[:start], name[start:]
    return Heading("_".join(re.findall(r"[^\W_]+", name)), unit)
