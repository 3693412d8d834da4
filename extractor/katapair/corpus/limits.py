"""How large input may be. Each limit lies well above real files; docs/formats.md lists them."""

MB = 1 << 20

ARTICLE_BYTES = 32 * MB
"""One side of one article, once decompressed."""
LINE_CHARACTERS = 8 * MB
"""One line of a file that is read line by line."""
LIST_BYTES = 1024 * MB
"""A dictionary or table, which is read whole."""
EXPANSION = 500
EXPANSION_GRACE_BYTES = 128 * MB
"""A compressed stream has no size limit, but past the grace it may grow only so many times."""
FOLDER_DEPTH = 64
MARKUP_DEPTH = 256
