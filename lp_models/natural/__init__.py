"""The two halves of the natural relaxation: fractional decisions, and curves of their loads."""
