"""Rule tables, lexicons and models that ship with katapair. NOTICE names their sources."""
