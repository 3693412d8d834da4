"""Precision and recall against gold pairs."""
