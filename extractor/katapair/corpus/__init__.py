"""The one layer through which files are read, whatever their format and encoding."""
