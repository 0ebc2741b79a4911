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
from soccer_ros import graph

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
        ("-55.0]", "-55.0,]"),
        ("[55.0, -55.0]", "55, -55,"),
        ("    limits:", "    limits:\n      # spin: 3\n    limits:"),
        ("drive:", "look:\n  # ros__parameters:\ndrive:"),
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
        ("speed: 3.0", "speed:3.0", "line 11: write `speed: 3.0`"),
        ("web: true", "web:true", "line 8: write `web: true`"),
        ("name: no", "name:=no", "line 7: write `name: no`"),
        ("speed: 3.0", "{spin: 2, speed:3}", "line 11: write `speed: 3`"),
        ("speed: 3.0", "speed = 3.0", "line 11: write `speed: 3.0`"),
        ("3.0", "3.0,", "line 11: remove the comma"),
        ("-55.0]", "-55.0],", "line 9: remove the comma"),
        ("      speed", "      spin: 3\n\tspeed: 1\n      speed", "line 13: not YAML.*line 12 is indented by a tab"),
        (" 3.0", "", "line 11: limits.speed has no value"),
        ("\n      speed: 3.0", " 3.0", "line 10: limits is a group"),
        ("web: true", "<<: {web: true}", "line 8: ROS does not read the merge key"),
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


def test_a_list_may_stand_for_text_with_commas(save):
    assert read_parameters([save("drive: {ros__parameters: {name: [0, 3]}}")], NODES)["drive"] == {"name": "0,3"}


@pytest.mark.parametrize(
    ("sections", "namespaces", "names"),
    [
        ("/blue/drive /yellow/drive", ["blue"], "/blue/drive"),
        ("/blue/drive /yellow/drive", ["yellow"], "/yellow/drive"),
        ("/yellow/** /blue/**", ["team", "yellow"], "/yellow/**"),
        ("/blue/drive", ["yellow"], "/blue/drive"),
        ("/blue/drive /**", ["blue"], "/**"),
        ("/ours/drive /theirs/drive", ["/ours", "blue"], "/ours/drive"),
        ("/blue/look /team/drive", ["blue"], "/team/drive"),
        ("/blue/look /yellow/drive", ["blue"], None),
    ],
)
def test_each_namespace_takes_its_own_sections(save, sections, namespaces, names):
    values = {each: "color: blue" if "look" in each else f"name: '{each}'" for each in sections.split()}
    text = "".join(f"{section}: {{ros__parameters: {{{value}}}}}\n" for section, value in values.items())
    assert read_parameters([save(text)], NODES, namespaces)["drive"].get("name") == names


@pytest.mark.parametrize(
    "first", ["{angles: [" + "1," * 2000 + "]}", "{name: " + "x" * 20_000 + "}", "{" + "web: 1," * 100 + "}"], ids="abc"
)
def test_aliases_count_for_all_that_they_stand_for(save, first):
    text = f"drive: &a {{ros__parameters: {first}}}\n" + "".join(f"/n{index}/drive: *a\n" for index in range(200))
    with pytest.raises(BadInput, match=r"more than the limit.*alias"):
        read_parameters([save(text)], NODES)


@pytest.mark.parametrize(
    ("typed", "more", "speed"),
    [
        ({}, "", 1.0),
        ({"color": "yellow"}, "", 2.0),
        ({"namespace": "yellow"}, "", 2.0),
        ({"field": "real", "color": "yellow"}, "", 2.0),
        ({}, "/**: {ros__parameters: {color: yellow}}", 2.0),
    ],
)
def test_a_launch_takes_the_sections_of_its_colour(save, typed, more, speed):
    text = "/blue/**: {ros__parameters: {limits.speed: 1}}\n/yellow/**: {ros__parameters: {limits.speed: 2}}\n"
    assert graph.read_team_files(typed | {"params": str(save(text + more))})["tracker"]["limits.speed"] == speed


def test_a_robot_does_not_guess_its_colour(save):
    text = "/blue/**: {ros__parameters: {wheel_lag: 0.01}}\n/yellow/**: {ros__parameters: {wheel_lag: 0.02}}"
    with pytest.raises(BadInput, match="does not know its colour"):
        graph.robot({"id": "3", "params": str(save(text))})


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
        ("power,speed\n1,2\n,3\n", "line 3: power must be a number, but its cell is empty"),
        ("power,speed (knots)\n1,2\n", "cannot read speed in the unit 'knots'; use one such as m/s"),
        ("power,speed (cm)\n1,2\n", "cannot read speed in the unit 'cm'"),
        ("power,speed\n1,2 kg\n", "line 2: speed must be a number, not '2 kg'"),
        ('power,speed\n0.5,"4,152"\n', "line 2: speed '4,152' could be 4.152 or 4152"),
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
        read_table(save(text), ["power", "speed (m/s)"])


@pytest.mark.parametrize(
    "text",
    [
        "t [ms],x (cm),speed (km/h),power (%)\n20,150,18,50",
        "t_ms,x_mm,speed_kmh,power_pct\n20,1500,18,50",
        "T in ms;X / mm;Speed, mm/s;Power 0-200\n20;1 500;5.000,0;100",
        "t,x,speed,power\nms,cm,cm/s,%\n20,150,500,50",
        "t,x,speed,power\n20 ms,150cm,5 m/s,50%",
        "t (µs) x (mm) speed (m/s) power (0..1)\n20000 1500 5 0.5",
        "t,x,x_min,speed (mean) [m per s],power\n0.02,1.5,7,5,0.5",
    ],
)
def test_a_unit_is_obeyed_wherever_it_stands(save, text):
    (row,) = read_table(save(text), ["t (s)", "x (m)", "speed (m/s)", "power (0-1)"])
    assert row == pytest.approx((0.02, 1.5, 5.0, 0.5))


@pytest.mark.parametrize(
    ("rows", "number", "says_so"),
    [
        ("0,5;3\n1;4,152", 4.152, False),
        ("0.5;3\n1;4.152", 4.152, False),
        ('0.5,3.6\n1,"4,152"', 4.152, True),
        ('0.5,950\n1,"4,152"', 4152, True),
        ("0,5;950\n1;4.152", 4152, True),
        ('0.5,3\n1,"4,152.5"', 4152.5, False),
    ],
)
def test_a_mark_before_three_digits_is_read_as_the_rest_of_the_table_shows(save, capsys, rows, number, says_so):
    assert read_table(save(rows), ["power", "speed"])[1] == (1.0, number)
    assert (f"as {number}" in capsys.readouterr().err) == says_so


PIECES = [*"\n :,;[]{}\"'#&*-!?.1\t\\", "/**", "ros__parameters", "drive", "web", "power", "speed", "1e9", "\\U"]


@given(st.binary(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_file_is_read_or_refused(save, content):
    with suppress(BadInput):
        assert read_parameters([save(content)], NODES).keys() == NODES.keys()
    with suppress(BadInput):
        assert all(len(row) == 2 for row in read_table(save(content), ["power", "speed"]))
