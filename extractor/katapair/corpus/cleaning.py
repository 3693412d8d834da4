"""Taking out of text what only machines read: escapes, subword marks, tags and placeholders."""

import html
import re

_ENTITY = re.compile(r"&(?:[a-zA-Z][a-zA-Z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});")
_MOSES_APOSTROPHE = re.compile(r"(?<=\w&apos;) (?=\w)| (?=&apos;(?:s|t|re|ve|ll|d|m)\b)")
_SUBWORD = re.compile(r"(?<=[^\s@])@@(?: |$)", re.M)
_SPLIT_MARK = re.compile(r" @([-,.])@ ")
_SENTENCEPIECE_LINE = re.compile(r"^[ \t]*▁.*", re.M)
_WRAPPER = re.compile(
    r"</?(?:doc|seg|srcset|refset|tstset|templatestyles|onlyinclude)\b[^<>\n]{0,2000}>", re.I
)
_INLINE = "a|b|i|u|s|em|strong|span|font|small|big|sub|sup|mark|g|emph"
_KNOWN_TAGS = f"{_INLINE}|br|p|div|li|ul|ol|tr|td|th|h[1-6]|hr|img|pre|code|tt|kbd|ph|x"
_TAG = re.compile(r"""</?([A-Za-z][\w:.-]{0,40}|\d\d?)((?:\s[^<>]{0,2000})?/?)>""")
_RUBY = re.compile(r"<(r[tp])>[^<>]{0,200}</\1>")
_PLACEHOLDER = re.compile(
    r"\{\s*\w+\s*,\s*(?:plural|select|selectordinal)\s*,|\b(?:zero|one|two|few|many|other) ?\{"
    r"|\{\{[^{}]{0,200}\}\}|[$%]?\{\s?[A-Za-z0-9_.$:]{0,60}(?:,\s*[a-z]{4,6}[^{}]{0,40})?\s?\}"
    r"|%\(\w{1,60}\)[a-z]|%(?:\d\$)?[-+#0]?\d{0,2}(?:\.\d)?l{0,2}[sdifux@](?![a-z])"
    r"|\$\(\w{1,60}\)|\\[nt](?![a-z]*[\\/])",
    re.ASCII,
)
_PAIRED_CODE = re.compile(r"\{(?:[biu^_]{1,4}|\d{1,4})>|<(?:[biu^_]{1,4}|\d{1,4})\}")
"""How Phrase writes formatting: {b>bold<b}."""
_JAPANESE_MNEMONIC = re.compile(r" ?[(（]([_&~])[A-Za-z0-9][)）]")
_BACKSLASH = re.compile(r"\\(?:[uU]([0-9a-fA-F]{4})|(.))", re.S)


def without_backslashes(text: str) -> str:
    """Resolve the escapes of a string in an app's resources, and put it on one line."""

    def character(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 16)) if escape[1] else " " if escape[2] in "nrt" else escape[2]

    halves = _BACKSLASH.sub(character, text).encode("utf-16", "surrogatepass")
    return re.sub("[ \t\n]+", " ", halves.decode("utf-16", "replace")).strip()


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        return html.unescape(match[0]).replace("\n", " ").replace("\r", " ")

    return _ENTITY.sub(character, _MOSES_APOSTROPHE.sub("", text)) if "&" in text else text


def clean_text(text: str) -> str:
    """Undo what corpus tools do to plain text: subwords, Moses escapes and document wrappers."""
    if "@" in text:
        text = _SPLIT_MARK.sub(r"\1", _SUBWORD.sub("", text))
    if "▁" in text:
        text = _SENTENCEPIECE_LINE.sub(
            lambda m: m[0].replace(" ", "").replace("▁", " ").strip(), text
        )
    text = _unescaped(text)
    return _WRAPPER.sub("", text) if "<" in text else text


def without_tags(text: str) -> str:
    """Drop tags. A word in angle brackets, such as <Enter>, is text."""
    tags = _TAG.findall(text) if "<" in text else []
    closed = {name for name in {name for name, _ in tags[:1000]} if f"</{name}>" in text}

    def replacement(tag: re.Match[str]) -> str:
        name, rest = tag.groups()
        is_tag = "=" in rest or rest.endswith("/") or name in closed
        if not (is_tag or (not rest and re.fullmatch(_KNOWN_TAGS, name, re.I))):
            return tag[0]
        return "" if re.fullmatch(_INLINE, name, re.I) else " "

    return _TAG.sub(replacement, _RUBY.sub("", text)) if tags else text


def clean_segments(ja: str, target: str) -> tuple[str, str]:
    """Clean two aligned segments, also of tags, placeholders and the marks of shortcut keys."""
    texts = (_PAIRED_CODE.sub("", clean_text(text)) for text in (ja, target))
    ja, target = (_PLACEHOLDER.sub(" ", without_tags(text)) for text in texts)
    if mnemonic := _JAPANESE_MNEMONIC.search(ja):
        ja, target = _JAPANESE_MNEMONIC.sub("", ja), target.replace(mnemonic[1], "", 1)
    return ja, target
