"""The measures of docs/figures.md. They share no code with katapair, so they can score any tool."""
