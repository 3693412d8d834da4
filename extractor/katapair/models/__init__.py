"""Statistical models and searches that several jobs share."""
