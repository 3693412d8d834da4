"""rules/ocr.npz: how OCR garbles katakana, learned from what Tesseract makes of poor print."""

import os
import random
import subprocess
import tempfile
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from katapair.arrays import Array
from katapair.shipped import shipped
from katapair.spell.ocr import PRINTED, OcrModel
from katapair.text.kana import DOT
from rebuild import speller

FONTS = (
    "/usr/share/fonts/opentype/ipafont-gothic/ipag.ttf",
    "/usr/share/fonts/opentype/ipafont-mincho/ipam.ttf",
)
_LINES = 5000
_SIZE = 32
_GLYPH_SHARPNESS = 10.0


def _drawn(text: str, font: str, margin: int) -> Image.Image:
    image = Image.new("L", (_SIZE * len(text) + 2 * margin, _SIZE + 2 * margin), 255)
    ImageDraw.Draw(image).text((margin, margin), text, 0, ImageFont.truetype(font, _SIZE))
    return image


def _scanned(text: str, rng: random.Random) -> Image.Image:
    """Small print, a little askew, blurred and speckled."""
    image = _drawn(text, rng.choice(FONTS), 12)
    image = image.rotate(rng.uniform(-1, 1), Image.Resampling.BILINEAR, fillcolor=255)
    scale = rng.uniform(0.3, 0.55)
    small = image.resize((round(image.width * scale), round(image.height * scale)))
    noise = np.random.default_rng(rng.getrandbits(32)).normal(0, 12, (small.height, small.width))
    speckled = Image.fromarray(np.clip(np.asarray(small) + noise, 0, 255).astype(np.uint8))
    return speckled.resize(image.size).filter(ImageFilter.GaussianBlur(rng.uniform(0, 1)))


def _recognize(images: list[Image.Image]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        pages = Path(folder, "pages.tif")
        images[0].save(pages, save_all=True, append_images=images[1:])
        command = ["tesseract", str(pages), "stdout", "-l", "jpn", "--psm", "7"]
        alone = os.environ | {"OMP_THREAD_LIMIT": "1"}
        text = subprocess.run(command, capture_output=True, check=True, env=alone).stdout.decode()
    return ["".join(page.split()) for page in text.split("\f")[: len(images)]]


def _lines(rng: random.Random) -> list[str]:
    """Real words, and random kana, on which Tesseract's own language model cannot help it."""
    words = sorted({katakana for katakana, _ in speller.aligned_words()})
    return [
        DOT.join(rng.sample(words, 2)) if line % 2 else "".join(rng.choices(PRINTED, k=8))
        for line in range(_LINES)
    ]


def _shape(character: str, font: str) -> Array:
    """The glyph's blurred ink, centred and scaled to its own size, as a unit vector."""
    ink = Image.eval(_drawn(character, font, 8), lambda value: 255 - value)
    left, top, right, bottom = ink.getbbox() or (0, 0, 1, 1)
    x, y, half = (left + right) / 2, (top + bottom) / 2, max(right - left, bottom - top) / 2 + 3
    box = ink.crop((x - half, y - half, x + half, y + half)).resize((24, 24))
    vector = np.asarray(box.filter(ImageFilter.GaussianBlur(1.5)), float).ravel()
    return (vector - vector.mean()) / (np.linalg.norm(vector - vector.mean()) + 1e-9)


def glyph_likeness(printed: list[str], seen: list[str]) -> Array:
    """The prior for confusions that are too rare to be counted: shapes that are alike."""
    cosines = [
        np.array([_shape(c, font) for c in printed]) @ np.array([_shape(c, font) for c in seen]).T
        for font in FONTS
    ]
    return np.exp(_GLYPH_SHARPNESS * (np.max(cosines, axis=0) - 1))


def scans() -> list[tuple[str, str]]:
    rng = random.Random(0)
    lines = _lines(rng)
    images = [_scanned(line, rng) for line in lines]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = pool.map(_recognize, [images[i : i + 250] for i in range(0, _LINES, 250)])
        return list(zip(lines, (text for part in parts for text in part), strict=True))


def rebuild() -> None:
    jis_rows = (3, 4, *range(16, 48))  # letters and digits, hiragana, and the common kanji
    codes = bytes(0xA0 + part for row in jis_rows for cell in range(1, 95) for part in (row, cell))
    glyphs = "".join(codes[i : i + 2].decode("euc_jp", "ignore") for i in range(0, len(codes), 2))
    OcrModel.train(scans(), unicodedata.normalize("NFKC", glyphs), glyph_likeness).save(
        shipped("ocr.npz")
    )
