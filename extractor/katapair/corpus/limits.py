"""How large input may be. Each limit lies well above real files; docs/formats.md lists them."""

MB = 1 << 20

ARTICLE_BYTES = 32 * MB
"""One side of one article, or a catalogue of messages, once decompressed."""
LINE_CHARACTERS = 8 * MB
"""One line, or one JSON record, of a file that is read piece by piece."""
UNIT_CHARACTERS = 2 * MB
"""One unit of an XML file."""
LIST_BYTES = 400 * MB
"""A dictionary or workbook, which is read whole."""
WORKBOOK_CELLS = 20_000_000
PARSED_MARKUP_BYTES = 8 * MB
"""Markdown, reStructuredText and subtitles, whose parsers take far more memory than the text."""
TAGS = 1_000_000
"""The tags of one HTML page or Word part."""
MARKDOWN_PARTS = 400_000
"""The lines, blocks, cells and inline marks of one page, each of which costs the parser 10 µs."""
IDLE_LINES = 200_000
"""Lines in a row that hold no text."""
EXPANSION = 500
EXPANSION_GRACE_BYTES = 32 * MB
"""A compressed stream has no size limit, but past the grace it may grow only so many times."""
ARCHIVE_MEMBERS = 500_000
FOLDER_DEPTH = 64
MARKUP_DEPTH = 256
HTML_DEPTH = 512
