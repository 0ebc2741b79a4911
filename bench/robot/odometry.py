"""How far the robot's own pose drifts in 0.5 s without vision at 2 m/s, beside the encoders alone."""

from statistics import mean

import numpy as np

from rigs.robot.odometry import COURSES, drift


def main() -> None:
    """Prints the mean and the worst drift on each course."""
    print(f"{'drift in cm, 30 robots':<24}{'fused: mean':>12}{'worst':>7}{'encoders: mean':>17}{'worst':>7}")
    for name, course in COURSES.items():
        fused, alone = 100 * np.transpose([drift(course, seed) for seed in range(30)])
        print(f"{name:<24}{mean(fused):12.1f}{max(fused):7.1f}{mean(alone):17.1f}{max(alone):7.1f}")
    print("target: fused under 5")


if __name__ == "__main__":
    main()
