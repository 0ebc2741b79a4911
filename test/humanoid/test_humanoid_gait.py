"""The walk's mathematics and the keyframe files, which need no simulator."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from humanoid_node.motion.keyframes import built_in, play, read_keyframes
from humanoid_node.motion.pendulum import Pendulum
from humanoid_node.motion.poses import relative
from humanoid_node.motion.steps import limit_stride, next_step
from humanoid_node.motion.walk import Walk
from humanoid_node.settings import MotionSettings, StepLimits
from soccer_core.geometry import Pose
from soccer_core.settings import BadInput

points = st.complex_numbers(max_magnitude=0.2)
strides = st.builds(Pose, *[st.floats(-1.0, 1.0)] * 3)
POSTURE = [0, 0, 90, 10, 0, -10, *[0] * 12, 90, -10, 0, 10]


@given(points, points, points, st.floats(0.05, 0.4), st.floats(0.3, 1.0), st.floats(0.0, 1.0))
def test_the_torso_is_smooth_and_its_zmp_is_the_reference(start, support, end, phase_1, time_constant, anywhere):
    pendulum, h = Pendulum(start, support, end, phase_1, time_constant), 1e-5
    for path in (pendulum.torso, pendulum.zmp):
        assert (path(0.0), path(1.0)) == pytest.approx((start, end), abs=1e-9)
    assert pendulum.zmp(0.5) == support
    for phase in (phase_1, 1 - phase_1, anywhere):  # a kink where the branches meet would be a huge acceleration
        acceleration = (pendulum.torso(phase + h) - 2 * pendulum.torso(phase) + pendulum.torso(phase - h)) / h**2
        assert pendulum.torso(phase) - time_constant**2 * acceleration == pytest.approx(pendulum.zmp(phase), abs=1e-3)


@given(st.lists(strides, min_size=1, max_size=12))
def test_every_step_keeps_within_the_papers_limits(wishes):
    step, stride, limits = Walk(MotionSettings()).step, Pose(), StepLimits()
    for wanted in wishes:
        before, stride = stride, limit_stride(wanted, stride, limits)
        assert -0.04 <= stride.x <= 0.05 and abs(stride.y) <= 0.02 and abs(stride.heading) <= 0.4
        assert all(abs(a - b) <= most + 1e-9 for a, b, most in zip(stride, before, (0.02, 0.02, 0.15), strict=True))
        step = next_step(step, stride, limits)
        x, y, _ = relative(step.torso_end, step.swing_end)
        angle = -step.side * (step.swing_end.heading - step.support.heading)
        assert abs(2 * x) <= 0.1 and 0.09 <= -2 * step.side * y <= 0.2 and -1e-9 <= angle <= 0.6982


@pytest.mark.parametrize("name", ["kick_left", "get_up_front", "get_up_back"])
def test_a_motion_passes_through_its_keyframes_on_time(name):
    frames = built_in(name)
    angles, cycle = list(play(frames, Walk(MotionSettings()).angles())), -1
    for frame in frames:
        cycle += round(100 * frame.duration)
        assert angles[cycle] == pytest.approx(frame.angles)
    assert cycle == len(angles) - 1


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "must be a list"),
        ("- [", "not YAML"),
        ("- 3", "keyframe 1: needs a duration and 22 angles"),
        ("- {duration: 1, angles: [1, 2]}", "22 angles"),
        (f"- {{duration: .nan, angles: {POSTURE}}}", "the duration must lie between"),
        (f"- {{duration: 1, angles: {[0, 45, *POSTURE[2:]]}}}", "HeadPitch must lie between"),
    ],
)
def test_a_bad_keyframe_file_is_refused(tmp_path, text, complaint):
    (path := tmp_path / "wave.yaml").write_text(text)
    with pytest.raises(BadInput, match=complaint):
        read_keyframes(path)
