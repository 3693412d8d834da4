"""Making the evaluation data of docs/figures.md from its public sources."""
