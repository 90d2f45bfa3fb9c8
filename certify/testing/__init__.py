"""Assertions for your own tests. ``certify.testing.strategies`` draws instances for hypothesis."""

from certify.testing.assertions import assert_certified, assert_holds_for_all, assert_survives

__all__ = ["assert_certified", "assert_holds_for_all", "assert_survives"]
