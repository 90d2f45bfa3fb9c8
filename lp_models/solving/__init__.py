"""From an exact LP to HiGHS's proposal, and back to exact numbers."""
