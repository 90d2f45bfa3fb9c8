"""Certificates: what a run proved, in a file that can be checked without trusting the run."""
