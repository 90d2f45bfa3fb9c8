"""Smoothness constants λ and μ: proved for a class, decided for an instance, fitted to a run."""
