"""What a rebuild needs from Debian."""

FREEDICT = """deu-fra deu-spa eng-bul eng-fin eng-jpn fin-eng fin-fra fin-jpn fra-bul fra-deu
    fra-fin fra-ita fra-jpn fra-pol fra-spa fra-swe ita-jpn jpn-deu jpn-fra pol-eng pol-fra pol-jpn
    pol-spa swe-fra swe-jpn swe-spa""".split()  # noqa: SIM905
"""All under CC BY-SA. Those under the GPL, such as eng-fra, must stay out."""
PACKAGES = [
    "edict",
    "enamdict",
    *(f"dict-freedict-{name}" for name in FREEDICT),
    "tesseract-ocr-jpn",
    "fonts-ipafont-gothic",
    "fonts-ipafont-mincho",
]
