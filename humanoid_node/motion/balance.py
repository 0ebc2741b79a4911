"""The feedback controller (UPennalizers 3.1.3): PD terms from the torso's roll and pitch to the legs' joints."""

import numpy as np

from humanoid_node.settings import MotionSettings
from humanoid_node.skeleton import JOINTS, LEG, SIDES, Array, Senses
from soccer_core.geometry import clamp

FULL_LOAD = 15.0  # N; a foot that bears less gets only that share of the correction


class Balance:
    """Corrects the legs that bear weight, so that they push the torso back upright.

    As in the paper, knee and hip answer pitch and the ankle answers roll. Here the ankle answers pitch as well.
    """

    def __init__(self, settings: MotionSettings) -> None:
        self._settings = settings
        self._rates, self._loads = np.zeros(3), np.zeros(2)

    def corrections(self, roll: float, pitch: float, senses: Senses) -> Array:
        """Returns what to add to each joint's angle in this cycle."""
        gains, corrections = self._settings.balance, np.zeros(len(JOINTS))
        if not gains.enabled:
            return corrections
        self._rates += gains.smoothing * (senses.gyro - self._rates)
        self._loads += gains.smoothing * (senses.pressure - self._loads)
        roll_rate, pitch_rate, _ = self._rates.tolist()
        from_pitch = gains.pitch_to_hip, gains.pitch_to_knee, gains.pitch_to_ankle
        terms = [each.p * pitch + each.d * pitch_rate for each in from_pitch]
        terms.append(gains.roll_to_ankle.p * roll + gains.roll_to_ankle.d * roll_rate)
        leg = np.array([0.0, 0.0, *(clamp(each, -gains.max_correction, gains.max_correction) for each in terms)])
        for side, load in zip(SIDES, self._loads.tolist(), strict=True):
            corrections[LEG[side]] = leg * clamp(load / FULL_LOAD, 0.0, 1.0)
        return corrections
