"""Ways to combine ratings: one module each, listed in `registry`."""
