"""Remakes the README's pictures from a live match, in two minutes: `python -m docs.pictures`."""

import argparse
import base64
import io
from pathlib import Path
from statistics import mode
from typing import NamedTuple

from PIL import Image
from playwright.sync_api import Page

from rigs.graph.browser import chromium, playing
from rigs.graph.relay import COLD_START

RATE = 20  # frames a second
CLIP, AFTER_GOAL = 10 * RATE, RATE // 2  # in frames
FILM_WIDTH = 720
STILL_BYTES, FILM_BYTES = 150_000, 700_000

# Films the canvas for some seconds, or until our first goal after a clip's length of play.
FILM = """async ([rate, clip, afterGoal, seconds]) => {
  const [frames, start, text] = [[], performance.now(), (selector) => document.querySelector(selector).textContent];
  for (let end = rate * seconds; frames.length < end; ) {
    await new Promise((wake) => setTimeout(wake, start + (1000 * frames.length) / rate - performance.now()));
    const goals = Number(text("#blue .score"));
    if (frames.length > clip && goals > frames.at(-1)[2]) end = frames.length + afterGoal;
    frames.push([document.querySelector("#field").toDataURL(), text("#phase") === "Running", goals]);
  }
  return frames;
}"""


class GifFrame(NamedTuple):
    """One image of the field, and how the game stood."""

    url: str
    running: bool
    goals: int


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, default=Path(__file__).with_name("media"))
    parser.add_argument("--seconds", type=int, default=90, help="how long to wait for a goal")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)

    with playing() as (match, port), chromium() as browser:
        match.wait_for_line("running", timeout=COLD_START)
        page = browser.new_page(viewport={"width": 1440, "height": 770})
        page.set_default_timeout(120_000)
        page.goto(f"http://127.0.0.1:{port}/")
        page.locator("#delay").filter(has_text="ms").wait_for()
        frames = [GifFrame(*each) for each in page.evaluate(FILM, [RATE, CLIP, AFTER_GOAL, options.seconds])]
        still = take_still(page)
    for name, data in (("browser.png", still), ("play.gif", animate(best_clip(frames)))):
        (options.folder / name).write_bytes(data)
        print(f"{options.folder / name}: {len(data) // 1000} kB")


def take_still(page: Page) -> bytes:
    """Returns a PNG of the page with the pass map on, while we have the ball, in as many shades as fit."""
    page.get_by_role("button", name="Pass map", exact=True).click()
    page.wait_for_timeout(2000)
    page.mouse.move(0, 0)
    page.locator("body:has(#phase:text('Running')) #robots .ball:visible").first.wait_for()
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    coarser = (picture.point([value // step * step for value in range(256)] * 3) for step in range(1, 256))
    return next(still for each in coarser if len(still := encode(each, "PNG")) <= STILL_BYTES)


def best_clip(frames: list[GifFrame]) -> list[GifFrame]:
    """Returns the clip that ends in a goal, or else the one with the most open play."""
    clips = [frames[start : start + CLIP] for start in range(max(len(frames) - CLIP, 0) + 1)]
    if frames[-1].goals > frames[-AFTER_GOAL - 1].goals:
        return clips[-1]
    return max(clips, key=lambda clip: sum(frame.running for frame in clip))


def animate(clip: list[GifFrame]) -> bytes:
    """Returns a GIF, without its first seconds if need be. With one palette, each frame stores only what has moved."""
    canvases = [Image.open(io.BytesIO(base64.b64decode(frame.url.partition(",")[2]))) for frame in clip]
    walls = mode(canvas.getbbox() for canvas in canvases)  # in some frames a label reaches beyond them
    pictures = [shrink(canvas.crop(walls)) for canvas in canvases]
    palette = pictures[len(pictures) // 2].quantize(48, method=Image.Quantize.MAXCOVERAGE, kmeans=3)
    pictures = [each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures]
    while True:
        film = encode(pictures[0], "GIF", save_all=True, append_images=pictures[1:], duration=1000 // RATE, loop=0)
        if len(film) <= FILM_BYTES:
            return film
        del pictures[:RATE]


def shrink(field: Image.Image) -> Image.Image:
    carpet = Image.new("RGBA", field.size, field.getpixel((4, field.height // 4)))  # fills the round corners
    size = FILM_WIDTH, round(FILM_WIDTH * field.height / field.width)
    return Image.alpha_composite(carpet, field).convert("RGB").resize(size, Image.Resampling.HAMMING)


def encode(picture: Image.Image, kind: str, **options: object) -> bytes:
    file = io.BytesIO()
    picture.save(file, kind, optimize=True, **options)
    return file.getvalue()


if __name__ == "__main__":
    main()
