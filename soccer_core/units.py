"""The units that people write in a table's headings and cells, and their sizes in metres and seconds."""

import re
from typing import NamedTuple

SHARE = "0-1"  # the unit of a number that runs from none to all

_LENGTHS = {
    "m meter meters metre metres": 1.0,
    "cm centimeter centimeters centimetre centimetres": 0.01,
    "mm millimeter millimeters millimetre millimetres": 0.001,
    "dm": 0.1,
    "km": 1000.0,
    "in inch inches": 0.0254,
    "ft foot feet": 0.3048,
    "mi": 1609.344,
}
_TIMES = {
    "s sec secs second seconds": 1.0,
    "ms msec millisecond milliseconds": 1e-3,
    "us μs usec microseconds": 1e-6,
    "ns nanoseconds": 1e-9,
    "min minutes": 60.0,
    "h hr hour": 3600.0,
}
_SPEEDS = {"mps": 1.0, "kmh kph kmph": 1 / 3.6, "mph": 0.44704}
_SHARES = {"- 1 share fraction ratio": 1.0, "% percent pct": 0.01}


class Unit(NamedTuple):
    """A unit as a multiple of a base unit: a centimetre is 0.01 of "m"."""

    size: float
    base: str  # "m", "s", "m/s" or SHARE


_NAMED = {
    name: Unit(size, base)
    for base, units in (("m", _LENGTHS), ("s", _TIMES), ("m/s", _SPEEDS), (SHARE, _SHARES))
    for names, size in units.items()
    for name in names.split()
}


def find_unit(text: str) -> Unit | None:
    """Returns the unit that `text` names, such as "cm", "km/h", "in mm per s", "%" or "0-255", or else None."""
    text = text.strip().lower().removeprefix("in ").strip()
    if text in _NAMED:
        return _NAMED[text]
    if span := re.fullmatch(r"0 ?(?:-|–|\.\.\.?|to) ?([1-9]\d{0,8})", text):
        return Unit(1 / int(span[1]), SHARE)
    if quotient := re.fullmatch(r"(\w+) ?(?:/| per |_per_|_| ) ?(\w+)", text):
        length, time = (_NAMED.get(part) for part in quotient.groups())
        if length and time and (length.base, time.base) == ("m", "s"):
            return Unit(length.size / time.size, "m/s")
    return None
