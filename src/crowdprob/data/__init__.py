"""Reading, simulating, excluding and storing ratings."""
