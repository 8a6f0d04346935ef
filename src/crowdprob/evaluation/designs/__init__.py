"""One module for each analysis: its sizes, and the splits that it makes of a sample."""
