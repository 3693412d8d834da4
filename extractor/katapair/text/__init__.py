"""Kana, romanisation, and the words of Japanese and Latin-script text."""
