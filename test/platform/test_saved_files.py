"""Parameter files and tables give the same result however they were saved, or name file, line and cause."""

from contextlib import suppress
from dataclasses import dataclass

import pytest
from hypothesis import given
from hypothesis import strategies as st

from soccer_core.models import Limits
from soccer_core.parameter_files import configured, read_parameters
from soccer_core.settings import BadInput, setting
from soccer_core.text import read_table

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@dataclass
class DriveSettings:
    color: str = setting("blue", "", choices=["blue", "yellow"])
    name: str = setting("", "")
    web: bool = setting(False, "")
    angles: tuple[float, ...] = setting((1.0,), "")
    limits: Limits = Limits()


@dataclass
class Look:
    color: str = setting("blue", "", choices=["blue", "yellow"])


NODES = {"drive": DriveSettings, "look": Look}
CLEAN = """# réglages
/**:
  ros__parameters:
    color: yellow
drive:
  ros__parameters:
    name: no
    web: true
    angles: [55.0, -55.0]
    limits:
      speed: 3.0
"""
MEANT = {
    "drive": {"color": "yellow", "name": "no", "web": True, "angles": (55.0, -55.0), "limits.speed": 3.0},
    "look": {"color": "yellow"},
}


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    def save(content, name="saved"):
        path = folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    folder = tmp_path_factory.mktemp("files")
    return save


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_parameters_in_any_encoding(save, encoding, newline):
    assert read_parameters([save(CLEAN.replace("\n", newline).encode(encoding))], NODES) == MEANT


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("3.0", "3"),
        ("true", "True"),
        ("yellow", "Yellow"),
        ("speed", "Speed"),
        ("  ", "\t"),
        ("\n", "\n\n"),
        ("drive:", "/blue/drive:"),
        ("drive:", "---\n/**/drive:"),
        ("limits:\n      speed", "limits.speed"),
        ("    web", "    use_sim_time: false\n    web"),
    ],
)
def test_parameters_in_other_spellings(save, old, new):
    assert read_parameters([save(CLEAN.replace(old, new))], NODES) == MEANT


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("speed", "sped", "line 11: unknown parameter 'limits.sped'; did you mean 'limits.speed'"),
        ("drive", "driv", "line 7: unknown node 'driv'; did you mean 'drive'"),
        ("3.0", "3,5", "line 11: limits.speed must be a number.*decimals with a point"),
        ("3.0", "30", "line 11: limits.speed must lie between"),
        ("3.0", ".nan", "line 11: limits.speed must be a number"),
        ("web: true", "name: x", "line 8: name is given twice"),
        ("ros__parameters", "ros_parameters", "line 4: color must stand under"),
        ("-55.0]", "-55.0", "line 10: not YAML"),
        ("[55.0, -55.0]", "&a {x: *a}", "line 9: expected `name: value`"),
    ],
)
def test_a_mistake_in_parameters_is_named(save, old, new, complaint):
    with pytest.raises(BadInput, match=f"saved, {complaint}"):
        read_parameters([save(CLEAN.replace(old, new))], NODES)


def test_a_value_in_an_old_code_page_is_not_guessed_at(save):
    with pytest.raises(BadInput, match="line 7: name has letters in an unknown encoding"):
        read_parameters([save(CLEAN.replace("name: no", "name: Café").encode("cp1252"))], NODES)


def test_a_later_file_wins(save):
    slower = save("/**: {ros__parameters: {limits.speed: 1}}", "slower")
    settings = configured(DriveSettings, read_parameters([save(CLEAN), slower], NODES)["drive"])
    assert (settings.limits.speed, settings.color) == (1.0, "yellow")


def test_an_endless_or_missing_file_is_refused():
    with pytest.raises(BadInput, match="larger than the limit"):
        read_parameters(["/dev/zero"], NODES)
    with pytest.raises(BadInput, match="No such file"):
        read_table("absent.csv", ["x"])


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text",
    [
        "power,speed\n1,2.5\n3.0,-4\n",
        "Trials, café floor, 3 May\r\n\r\nSpeed (m/s);POWER;note;\r\n2,5;1;ok;\r\n;;;\r\n-4;3;;\r\n",
        'power,speed\n"1","2,5"\n3, -4e0',
        "# no header\n1\t2,5\n3\t-4\n",
        "Trials\n1   2.5\n3   -4\n",
    ],
)
def test_tables_as_spreadsheets_save_them(save, text, encoding):
    assert read_table(save(text.encode(encoding)), ["power", "speed"]) == [(1.0, 2.5), (3.0, -4.0)]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("power,speed\n1,2,5\n", "line 2: more cells than columns"),
        ("power,speed\n1,2\n2,fast\n", "line 3: speed must be a number, not 'fast'"),
        ("power,speed\n1,2\n2\n", "line 3: speed must be a number"),
        ("power,speed\n1,1e999\n", "line 2: speed must be a number"),
        ("sped,power\n1,2\n", "line 1: expected the columns power, speed"),
        ("1,2,3\n", "line 1: expected the columns power, speed"),
        ("power,speed,speed\n1,2,3\n", "line 1: two columns"),
        ("power,speed\n", "no rows"),
        ("PK\x03\x04\x00\x00", "not a text file"),
    ],
)
def test_a_mistake_in_a_table_is_named(save, text, complaint):
    with pytest.raises(BadInput, match=complaint):
        read_table(save(text), ["power", "speed"])


PIECES = [*"\n :,;[]{}\"'#&*-!?.1\t\\", "/**", "ros__parameters", "drive", "web", "power", "speed", "1e9", "\\U"]


@given(st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_file_is_read_or_refused(save, content):
    with suppress(BadInput):
        assert read_parameters([save(content)], NODES).keys() == NODES.keys()
    with suppress(BadInput):
        assert all(len(row) == 2 for row in read_table(save(content), ["power", "speed"]))
