"""Film the player for the README, in Chromium: `python figures/record_player.py BOOK`, with a built book."""

import io
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

FIGURES = Path(__file__).resolve().parent
sys.path.append(str(FIGURES.parent / "tests"))

from jupyter_lab import FLAGS, chromium  # noqa: E402

FRAMES, MILLISECONDS = 145, 80

with sync_playwright() as playwright:
    page = playwright.chromium.launch(executable_path=chromium(), args=FLAGS).new_page(offline=True)
    page.set_viewport_size({"width": 1800, "height": 1200})
    page.goto((Path(sys.argv[1]).resolve() / "index.html").as_uri())
    page.add_style_tag(content=".chsp-player { width: 760px; padding: 12px 8px 4px }")
    page.add_style_tag(content=".chsp-bar, p.chsp-small { display: none !important }")
    shots = []
    for frame in range(FRAMES):
        page.locator(".chsp-clock").evaluate(
            "(clock, share) => { clock.value = share * clock.max; clock.dispatchEvent(new Event('input')) }",
            frame / FRAMES,
        )
        shots.append(Image.open(io.BytesIO(page.locator(".chsp-player").screenshot())).convert("RGB"))

# With one palette for all frames, the file holds only what changes.
palette = shots[FRAMES // 3].quantize(128)
first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
first.save(FIGURES / "player.gif", save_all=True, append_images=rest, duration=MILLISECONDS, loop=0)
