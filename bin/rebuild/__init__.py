"""The steps of bin/rebuild-rules."""
