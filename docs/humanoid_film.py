"""Remakes the humanoid's film, in which it is pushed over, gets up and scores: `python -m docs.humanoid_film`."""

from pathlib import Path

import cv2
from PIL import Image

from docs.pictures import encode
from rigs.humanoid.play import HumanoidGame
from soccer_core.geometry import ZERO, Pose, Vec
from soccer_match.humanoid.spectator import Spectator

SEED, START, BALL = 2, Pose(2.85, -0.2), Vec(3.55, 0.05)
PUSH, PUSH_FRAMES = Vec(-25.0, 0.0), range(4, 6)  # N
PERIOD, SPEED = 0.15, 1.5  # s of play between frames, and how much faster they are shown
SIZE, COLORS, MAX_FRAMES = (400, 300), 40, 250


def main() -> None:
    """Plays the scene in lock-step, and writes docs/media/humanoid.gif."""
    game, frames = HumanoidGame(SEED, [START], BALL), []
    spectator = Spectator(game.pitch)
    while not game.pitch.goals and len(frames) < MAX_FRAMES:
        picture = cv2.resize(spectator.picture(), SIZE, interpolation=cv2.INTER_AREA)
        frames.append(Image.fromarray(cv2.medianBlur(picture, 3)[..., ::-1]))  # the carpet's grain does not compress
        game.pitch.physics.robots[0].push(PUSH if len(frames) in PUSH_FRAMES else ZERO)
        game.play(PERIOD - 1e-6)
    palette = frames[-1].quantize(COLORS, method=Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    film = encode(first, "GIF", save_all=True, append_images=rest, duration=round(1000 * PERIOD / SPEED), loop=0)
    Path(__file__).with_name("media").joinpath("humanoid.gif").write_bytes(film)
    print(f"{len(frames)} frames, {len(film) // 1000} kB, {game.pitch.goals} goal")


if __name__ == "__main__":
    main()
