"""Hunt generated instances for a refuted claim, or for the largest true ratio."""
