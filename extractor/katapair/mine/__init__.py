"""Finding pairs in two unrelated word lists."""
