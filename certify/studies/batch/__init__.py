"""Run many instances, each in isolation, and compare them with a baseline."""
