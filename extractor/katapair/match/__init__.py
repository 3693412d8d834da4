"""Sources of evidence that a katakana word stands for a target word, one to a module."""
