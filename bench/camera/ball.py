"""The on-board ball detector on rendered images: how often it finds the ball, how well, and how often it errs."""

import numpy as np

from rigs.camera.ball import IN_VIEW, trials


def main() -> None:
    """Prints the detection rate and the error by distance, and the rate of false sightings."""
    results = list(trials(range(100, 140), 45))
    whole = [each for each in results if each.visible >= IN_VIEW]
    rows = {f"{low:g} to {high:g} m": [each for each in whole if low <= each.distance < high]
            for low, high in ((0.25, 0.9), (0.9, 1.1), (1.1, 2.0), (2.0, 3.0), (0.25, 3.0))}  # fmt: skip
    rows["half hidden"] = [each for each in results if 0.4 <= each.visible < IN_VIEW]
    print(f"{'rendered, 40 venues':<20}{'images':>9}{'found':>8}{'rms cm':>8}{'95% cm':>8}")
    for name, row in rows.items():
        misses = 100 * np.array([each.miss for each in row if each.found])
        rms, most = np.sqrt(np.mean(misses**2)), np.percentile(misses, 95)
        print(f"{name:<20}{len(row):9}{len(misses) / len(row):8.1%}{rms:8.1f}{most:8.1f}")
    sightings = [each for each in results if each.miss is not None]
    false = sum(not each.found for each in sightings)
    print(f"false: {false} of {len(sightings)} sightings ({false / len(sightings):.2%}), in {len(results)} images")
    print("targets: 95% found within 3 m, 5 cm at 1 m, under 1% false")


if __name__ == "__main__":
    main()
