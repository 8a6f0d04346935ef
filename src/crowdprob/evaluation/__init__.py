"""Resampling, scoring and statistical tests. Nothing here knows an algorithm by name."""
