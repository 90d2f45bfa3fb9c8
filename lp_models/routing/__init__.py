"""Prices and routes for a whole network, proposed in floating point."""
