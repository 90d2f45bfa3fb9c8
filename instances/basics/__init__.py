"""Numbers, errors, the clock, files and plain text. Nothing here knows a problem."""
