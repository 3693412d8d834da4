"""Finding which articles go together, and which sentences translate each other."""
