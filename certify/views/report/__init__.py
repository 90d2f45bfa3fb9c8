"""One Report, shown as text, JSON or HTML."""
