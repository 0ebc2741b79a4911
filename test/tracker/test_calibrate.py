"""`soccer calibrate`, on logs and on tables."""

import numpy as np
import pytest

from rigs.tracker.rig import TrackerRig
from simulator_node.settings import Carpet, SimulatorSettings
from soccer_cli.calibrate.ball import travelled
from soccer_cli.main import dispatch
from soccer_core.geometry import Vec
from soccer_core.league import Color
from soccer_core.orders import Command, Commands, Kick
from soccer_core.parameter_files import read_parameters
from soccer_wire import BadPacket, commands, vision
from soccer_wire.log import LogWriter, Record, RecordKind
from strategy_node.settings import StrategySettings
from tracker_node.settings import TrackerSettings


def calibrate(folder, *words):
    output = folder / "found.yaml"
    assert dispatch(["calibrate", *map(str, words), "--output", str(output)]) == 0
    assert output.with_suffix(".png").read_bytes().startswith(b"\x89PNG")
    return read_parameters([output], {"tracker": TrackerSettings, "strategy": StrategySettings})["tracker"]


def table(header="t,x,y", row="{t:.4f},{x:.4f},{y:.4f}"):
    """A kick of 4 m/s after a second at rest, with a slide of 4, a roll of 0.5 and a share of 0.6."""
    times = np.arange(0.0, 7.0, 0.02)
    ways = travelled(np.maximum(0.0, times - 1.0), np.array(4.0), 4.0, 0.5, np.array(0.6))
    places = [(t, 0.8 * way - 3.0, 0.6 * way - 2.0) for t, way in zip(times, ways, strict=True)]
    return "\n".join([header, *(row.format(t=t, x=x, y=y, mm_x=1e3 * x, mm_y=1e3 * y) for t, x, y in places)])


@pytest.fixture(scope="module")
def practice():
    rig = TrackerRig(SimulatorSettings(carpet=Carpet(patchiness=0.0, grain=0.0)))  # so that there is one true model
    rig.add_wanderers(2, lane=2.0)
    for speed in (3.0, 4.0, 5.0, 3.5):
        rig.kick(Vec(-4.0, 0.5), 0.0, Kick(speed))
        rig.run(2.0)
    records = [Record(0.0, RecordKind.VISION, vision.encode(geometry=rig.simulator.geometry))]
    for frame in rig.frames:
        records.append(Record(frame.received, RecordKind.VISION, vision.encode(frame)))
        if sent := rig.answers.get(frame.received):
            records.append(Record(frame.received, RecordKind.COMMANDS, commands.encode(Color.BLUE, sent)))
    return records


@pytest.mark.parametrize("own", [True, False])
def test_a_log_gives_the_ball_and_the_limits_and_our_own_the_delay(practice, tmp_path, capsys, own):
    with LogWriter(tmp_path / "practice.log") as writer:
        for record in practice:
            if own or record.kind is RecordKind.VISION:
                writer.write(record)
    found = calibrate(tmp_path, tmp_path / "practice.log")
    assert [found[f"ball.{name}"] for name in ("slide", "roll", "roll_share")] == pytest.approx([3.4, 0.32, 0.68], 0.05)
    assert [found["limits.speed"], found["limits.acceleration"]] == pytest.approx([3.0, 3.5], rel=0.2)
    assert found.get("delay") == (pytest.approx(0.048, abs=0.007) if own else None)
    assert ("delay: unknown" in capsys.readouterr().out) != own


def test_several_logs_are_pooled_in_any_order(practice, tmp_path):
    def slowed(record):
        frame = vision.decode(record.data, record.time).detections
        if frame:
            slow = tuple(each._replace(position=each.position * 0.4) for each in frame.blue)
            return record._replace(data=vision.encode(frame._replace(blue=slow, balls=())))
        return record

    seen = [record for record in practice[: len(practice) // 2] if record.kind is RecordKind.VISION]
    for name, records in (("fast", seen), ("slow", map(slowed, seen))):
        (tmp_path / name).mkdir()
        with LogWriter(tmp_path / f"{name}.log") as writer:
            for record in records:
                writer.write(record)
    found = calibrate(tmp_path / "fast", tmp_path / "fast.log", tmp_path / "slow.log")
    assert found == calibrate(tmp_path / "slow", tmp_path / "slow.log", tmp_path / "fast.log")
    assert found["limits.speed"] == pytest.approx(3.0, rel=0.2)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (table(), []),
        (table("X (mm);Y (mm)", "{mm_x:.1f};{mm_y:.1f}"), ["--period", "0.02"]),
        (table("t [ms],x (cm),y (cm)", "{t:.4f}e3,{x:.4f}e2,{y:.4f}e2"), []),
        (table(row='{t:.4f},"{mm_x:,.0f}","{mm_y:,.0f}"'), []),
        (table().replace("\n2.0000,", "\n1.9900,,\n2.0000,"), []),
    ],
    ids=["plain", "millimetres", "units", "thousands", "missed frame"],
)
def test_a_table_gives_the_ball_model(tmp_path, capsys, text, options):
    (tmp_path / "kick.csv").write_text(text)
    found = calibrate(tmp_path, tmp_path / "kick.csv", *options)
    assert found == pytest.approx({"ball.slide": 4.0, "ball.roll": 0.5, "ball.roll_share": 0.6}, rel=0.02)
    assert "polynomial" in capsys.readouterr().out


def test_real_kicks(shared_data, tmp_path):
    assert 0.1 < calibrate(tmp_path, *sorted((shared_data / "kicks").glob("*.csv")))["ball.roll"] < 0.4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        (table("x,y", "{x},{y}"), "--period"),
        (table(row="1,{x},{y}"), "must rise"),
        (table(row="{t},1,2"), "never rolls"),
        (table(row="{t},nan,{y}"), "must be a number"),
        (table("t,x (cm),y"), "only one of x and y"),
        (table("t,x (m),y (m)", "{t},{mm_x},{mm_y}"), "is that unit right"),
        ("0.2,1.9\n0.4,3.6\n0.6,4.9", "no names; start it with `power,speed`"),
        ("duty,v\n0.2,1.9\n0.4,3.6\n0.6,4.9", "found 'duty, v'; start it with `power,speed`"),
    ],
    ids=range(9),
)
def test_a_bad_table_gets_one_line_and_writes_nothing(tmp_path, capsys, text, cause):
    (tmp_path / "kick.csv").write_text(text)
    assert dispatch(["calibrate", str(tmp_path / "kick.csv"), "--output", str(tmp_path / "found.yaml")]) == 2
    assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["kick.csv"]


def test_nothing_is_overwritten(tmp_path):
    (path := tmp_path / "kick.csv").write_text(table())
    assert dispatch(["calibrate", str(path), "--output", str(path)]) == 2
    assert path.read_text() == table()


def test_commands_survive_their_record_and_noise_is_refused():
    sent = Commands(0, 0, (Command(3, Vec(1.0, -0.5), 2.0),))
    data = commands.encode(Color.YELLOW, sent)
    assert commands.decode(data) == (Color.YELLOW, sent)
    random = np.random.default_rng(0)
    for junk in (b"", b"\x02" + data[1:], *(data[:2] + b"\xff" + random.bytes(20) for _ in range(50))):
        with pytest.raises(BadPacket):
            commands.decode(junk)
