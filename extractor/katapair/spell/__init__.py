"""Restoring the spelling of a katakana word with no target text."""
