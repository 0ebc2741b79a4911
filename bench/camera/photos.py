"""The ball detector, with its default colours, on real photographs: `python -m bench.camera.photos FOLDER`.

FOLDER is a clone of github.com/bebetocf/ssl-dataset, taken and labelled by Roberto Fernandes, Walber Rodrigues and
Edna Barros of RoboCIn. The images are 224 pixels square and have no calibration, so size and height go unchecked.
"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

from camera_node.ball import round_blobs
from camera_node.colors import to_ycc
from camera_node.sources import read_image
from camera_node.training import default_table

BALL = "1"
GROUPS = {"all sorts": range(259), "low, in a lab": range(259, 775), "on a robot": range(775, 931)}
LARGE = 6  # pixels; a ball 3 m from our own camera is 7.6 across


def score(image_path: Path, label_path: Path) -> Counter[str]:
    """Counts the balls and the detections in one photograph. A ball is found if a blob's centre lies in its box."""
    ycc = to_ycc(read_image(image_path))
    blobs = [np.array([blob.x, blob.y]) + 0.5 for blob in round_blobs(ycc, default_table().segment(ycc))]
    rows = [line.split() for line in label_path.read_text().splitlines()]
    boxes = [np.array(row[1:], float).reshape(2, 2) * ycc.shape[1::-1] for row in rows if row[:1] == [BALL]]
    hits = np.array([[(abs(blob - centre) <= size / 2).all() for blob in blobs] for centre, size in boxes])
    hits = hits.reshape(len(boxes), len(blobs))
    counts = Counter(images=1, blobs=len(blobs), false=int((~hits.any(axis=0)).sum()))
    for (_, size), row in zip(boxes, hits, strict=True):
        found, large = int(row.any()), int(size.min() >= LARGE)
        counts.update(balls=1, found=found, large=large, large_found=found * large)
    return counts


def main(folder: Path, split: str = "test") -> None:
    """Prints the detection rates for each group of photographs."""
    names = [Path(line).stem for line in (folder / f"{split}.txt").read_text().split()]
    print(f"{split + ' split':<19}{'images':>9}{'balls':>7}{'found':>8}{f'of {LARGE} px or more':>18}{'false':>14}")
    for group, numbers in GROUPS.items():
        n: Counter[str] = Counter()
        for name in (name for name in names if int(name) in numbers):
            n.update(score(folder / f"1_resized/{name}.jpg", folder / f"annotations/yolo/{name}.txt"))
        large, false = f"{n['large_found']} of {n['large']}", f"{n['false']} of {n['blobs']}"
        print(f"{group:<19}{n['images']:9}{n['balls']:7}{n['found'] / n['balls']:8.1%}{large:>18}{false:>14}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        main(Path(sys.argv[1]), *sys.argv[2:])
    else:
        print(__doc__)
