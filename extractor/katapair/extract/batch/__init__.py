"""Tokenising: a batch of articles as tables of katakana words, target terms and sentences."""
