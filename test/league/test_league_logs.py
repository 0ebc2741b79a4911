"""Log files: reading, writing, recording and playing."""

import gzip
import re
import struct
import subprocess
import sys
import tracemalloc
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from league.packets import GEOMETRY, call, camera_frame

from monitor_node.recorder.recorder import Recorder
from simulator_node.replay.player import LogPlayer
from soccer_core.settings import BadInput
from soccer_wire import log, referee, vision
from soccer_wire.log import LogWriter, Record, RecordKind

HEADER = b"SSL_LOG_FILE\0\0\0\1"
RECORDS = [Record(1000 + index / 4, RecordKind.VISION, bytes([index]) * 50) for index in range(20)]
NAMES = pytest.mark.parametrize("name", ["match.log", "match.log.gz"])


def raw(nanoseconds, kind, data):
    return struct.pack(">qii", nanoseconds, kind, len(data)) + data


def written(path, records):
    with LogWriter(path) as writer:
        for record in records:
            writer.write(record)
    return path


@NAMES
def test_a_log_has_the_leagues_layout(tmp_path, name):
    data = written(tmp_path / name, [Record(1.5, RecordKind.REFEREE, b"abc")]).read_bytes()
    assert (gzip.decompress(data) if name.endswith(".gz") else data) == HEADER + raw(1_500_000_000, 3, b"abc")


@NAMES
def test_a_log_cut_anywhere_is_read_up_to_the_cut(tmp_path, name):
    data, cut, counts = written(tmp_path / name, RECORDS).read_bytes(), tmp_path / "cut", []
    for length in range(60, len(data), 7):
        cut.write_bytes(data[:length])
        warnings = []
        records = list(log.read(cut, warnings.append))
        assert records == RECORDS[: len(records)]
        assert len(warnings) == 1 or length == 16 + 66 * len(records)
        counts.append(len(records))
    assert counts == sorted(counts) and counts[-1] >= len(RECORDS) - 1


@pytest.mark.parametrize(
    ("offset", "damage", "lost"),
    [
        (0, b"\x7f" * 64, 1),
        (0, bytes(3 * 66), 3),
        (0, b"\xff" * 66 + b"\x7f" * 20, 2),
        (12, struct.pack(">i", 200), 1),  # a wrong size that might be right
        (12, struct.pack(">i", 7), 1),
        (12, struct.pack(">i", 500_000), 1),
    ],
)
def test_damage_in_the_middle_costs_only_the_records_that_it_touches(tmp_path, offset, damage, lost):
    data, at = bytearray(written(tmp_path / "a", RECORDS).read_bytes()), 16 + 5 * 66 + offset
    data[at : at + len(damage)] = damage
    (tmp_path / "a").write_bytes(data)
    warnings = []
    whole = [record for record in log.read(tmp_path / "a", warnings.append) if len(record.data) == 50]
    assert whole == RECORDS[:5] + RECORDS[5 + lost :]
    assert len(warnings) == 1 and "is damaged in 1 place; skipped" in warnings[0]


@pytest.mark.parametrize("length", [1, 8175, 8176, 8191, 8192, 8193, 50_000])
def test_a_warning_says_how_much_was_skipped(tmp_path, length):
    data, warnings = written(tmp_path / "a", RECORDS).read_bytes(), []
    (tmp_path / "a").write_bytes(data[: 16 + 5 * 66] + b"\xee" * length + data[16 + 7 * 66 :])
    assert list(log.read(tmp_path / "a", warnings.append)) == RECORDS[:5] + RECORDS[7:]
    assert warnings[0].endswith(f"skipped {length} bytes, or about 0.75 s, and read 18 records")


def long_gzip():
    """Returns 100 s of records as gzip, in two members so that damage to the second one's head is sure to be found."""
    random = Random(0)
    records = [raw(index * 10**8, 4, random.randbytes(200)) for index in range(1000)]
    return gzip.compress(HEADER + b"".join(records[:400])), gzip.compress(b"".join(records[400:]))


def test_a_warning_says_how_much_of_a_damaged_gzip_was_lost(tmp_path):
    (first, second), warnings = long_gzip(), []
    (tmp_path / "a").write_bytes(first + second[:10] + b"\xff" + second[11:])
    assert len(list(log.read(tmp_path / "a", warnings.append))) == 400
    lost = re.search(r"lost the last (\d+) bytes \((\d+)%\), or about ([\d.]+) s$", *warnings)
    assert tuple(map(float, lost.groups())) == pytest.approx((len(second), 60, 60), rel=0.05)


def test_a_gzip_whose_checksum_fails_is_read_with_a_warning(tmp_path):
    (first, _), warnings = long_gzip(), []
    (tmp_path / "a").write_bytes(first[:-8] + bytes(4) + first[-4:])
    assert len(list(log.read(tmp_path / "a", warnings.append))) == 400
    assert len(warnings) == 1 and warnings[0].endswith("may be missing or hold wrong values")


def test_the_index_and_unknown_records_are_passed_over(tmp_path):
    index = raw(0, 6, bytes(3 * log.MAX_RECORD) + b"INDEXED")
    (tmp_path / "a").write_bytes(HEADER + raw(1, 0, b"") + raw(2, 100, b"own") + raw(10**9, 2, b"old") + index)
    assert list(log.read(tmp_path / "a", pytest.fail)) == [Record(1.0, RecordKind.VISION, b"old")]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not a league log"),
        (b"x,y\n1,2\n" * 9, "not a league log"),
        (gzip.compress(b"something else entirely", mtime=0), "not a league log"),
        (gzip.compress(b"\x89MCAP0\r\n" + bytes(20), mtime=0), "a bag that was packed with gzip"),
        (HEADER[:-1] + b"\2", "version 2"),
        (HEADER + struct.pack(">qii", 0, 4, 2**30), "limit"),
        (HEADER + struct.pack(">qii", 0, 4, -1), "limit"),
    ],
)
def test_a_bad_log_is_refused_in_one_line(tmp_path, data, cause):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(BadInput, match=cause):
        list(log.read(tmp_path / "a"))


@NAMES
@given(edits=st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_mangled_log_is_read_or_refused(tmp_path_factory, name, edits):
    path = written(tmp_path_factory.mktemp("fuzz") / name, RECORDS)
    data = bytearray(path.read_bytes())
    for place, byte in edits:
        data[place % len(data)] = byte
    path.write_bytes(data)
    with suppress(BadInput):
        assert all(len(record.data) <= log.MAX_RECORD for record in log.read(path))


def test_a_clock_that_was_set_leaves_no_leap():
    times = [100, 101, 100.5, 102, 7, 8, 1e9, 1e9 + 1]
    steady = log.steady(Record(time, RecordKind.VISION, b"") for time in times)
    assert [record.time for record in steady] == [0, 1, 1, 2, 2, 3, 3, 4]


def test_memory_does_not_grow_with_a_log(tmp_path):
    tracemalloc.start()
    path = written(
        tmp_path / "long.log.gz", (Record(index / 60, RecordKind.VISION, bytes(2000)) for index in range(10_000))
    )
    count = sum(1 for _ in log.read(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 10_000 and peak < 2_000_000


def test_a_log_is_never_overwritten(tmp_path):
    path = written(tmp_path / "match.log.gz", RECORDS)
    for attempt in (LogWriter, log.check_new):
        with pytest.raises(BadInput, match="exists already"):
            attempt(path)
    restarted = Recorder(str(path))
    restarted.close()
    assert restarted.path.name == "match-2.log.gz" and list(log.read(path)) == RECORDS


FILL_THE_DISK = """
import os, resource, sys
from monitor_node.recorder.recorder import Recorder
from soccer_wire.log import RecordKind, Record
resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
recorder = Recorder(sys.argv[1])
for index in range(100):
    recorder.write([Record(index, RecordKind.VISION, os.urandom(1000))])
recorder.close()
print(recorder.problem)
"""


@NAMES
def test_a_full_disk_ends_the_recording_and_leaves_it_readable(tmp_path, name):
    command = [sys.executable, "-B", "-c", FILL_THE_DISK, tmp_path / name]
    assert "stopped recording" in subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert [record.time for record in log.read(tmp_path / name)] == list(range(19))


@pytest.fixture
def player(tmp_path):
    """Of a minute's log, whose geometry comes late."""
    records = [Record(50 + frame / 60, RecordKind.VISION, vision.encode(camera_frame(frame))) for frame in range(3601)]
    records.insert(100, Record(records[100].time, RecordKind.VISION, vision.encode(geometry=GEOMETRY)))
    records.insert(1, Record(50, RecordKind.REFEREE, referee.encode(call("STOP"))))
    return LogPlayer(str(written(tmp_path / "match.log.gz", records)), pytest.fail)


def play(player, start, end):
    return [record for step in range(round(start * 100), round(end * 100) + 1) for record in player.due(step / 100)]


def frames(records):
    camera_frames = (vision.decode(each.data, 0.0).detections for each in records if each.kind is RecordKind.VISION)
    return [each.frame for each in camera_frames if each]


def test_the_player_starts_with_the_geometry_and_keeps_time(player):
    records = play(player, 0, 1.01)
    assert vision.decode(records[0].data, 0.0).geometry == GEOMETRY
    assert frames(records) == list(range(61))
    assert player.playback == pytest.approx((1.0, 1.01, 60.0))
    player.set_speed(4.0)
    assert frames(play(player, 1.02, 2.01)) == list(range(61, 301))


def test_a_paused_player_repeats_only_the_referee(player):
    play(player, 0, 1)
    player.set_speed(0.0)
    assert {record.kind for record in play(player, 1.01, 3)} == {RecordKind.REFEREE}


def test_a_seek_while_paused_shows_the_moment(player):
    player.set_speed(0.0)
    for start, position in enumerate([50.01, 10.01, 1e9]):
        player.seek(position)
        last = min(round(position * 60) - 1, 3600)
        shown = frames(play(player, start, start + 0.99))
        assert shown[-1] == last and 25 <= len(shown) <= 35
    assert player.playback.position == pytest.approx(60.0)
