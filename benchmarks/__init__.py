"""`make benchmark`: time and memory, on simulated ratings unless it says otherwise."""
