"""Draw the benchmark's photographs, or make their derivatives with Pillow alone.

photographs.py draw FOLDER COUNT
photographs.py derive FOLDER THREADS
"""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageOps

SIZE = (4000, 3000)
SCENES = 40


def draw(folder: Path, count: int) -> None:
    """Draw photographs, with grain so that each is as large as a camera's. One in four is on its side.

    Drawing is slow, so the scenes repeat. Each file has a comment of its own, so that no two are the same.
    """
    folder.mkdir(exist_ok=True)
    grain = Image.effect_noise(SIZE, 6).convert("RGB")

    def draw_one(number: int) -> None:
        pick = random.Random(number)
        scene = Image.frombytes("RGB", (8, 6), pick.randbytes(8 * 6 * 3)).resize(
            SIZE, Image.Resampling.BILINEAR
        )
        for _ in range(30):
            x, y = pick.randrange(SIZE[0]), pick.randrange(SIZE[1])
            ImageDraw.Draw(scene).ellipse((x, y, x + 500, y + 700), fill=tuple(pick.randbytes(3)))
        exif = Image.Exif()
        exif[0x0112] = 1 if number % 4 else 6
        ImageChops.add(scene, grain, offset=-128).save(folder / f"p{number}.jpg", quality=92, exif=exif)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(draw_one, range(min(count, SCENES))))
    for number in range(SCENES, count):
        jpeg = (folder / f"p{number % SCENES}.jpg").read_bytes()
        (folder / f"p{number}.jpg").write_bytes(jpeg[:2] + b"\xff\xfe\x00\x0a%08d" % number + jpeg[2:])


def derive(folder: Path, threads: int) -> None:
    """Write each photograph's two derivatives to `out/`, as fast as Pillow can."""

    def derive_one(path: Path) -> None:
        with Image.open(path) as image:
            image.draft(None, (SIZE[0] // 2, SIZE[1] // 2))
            ImageOps.exif_transpose(image, in_place=True)
            for side in (2000, 400):
                image.thumbnail((side, side), Image.Resampling.LANCZOS)
                image.save(f"out/{path.stem}-{side}.jpg", quality=88)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(derive_one, sorted(folder.iterdir())))


if __name__ == "__main__":
    {"draw": draw, "derive": derive}[sys.argv[1]](Path(sys.argv[2]), int(sys.argv[3]))
