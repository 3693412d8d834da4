"""Writers for other tools' formats, and the report."""
