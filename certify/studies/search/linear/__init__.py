"""Drawing and editing online LPs."""
