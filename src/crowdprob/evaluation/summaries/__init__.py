"""The tables that only one analysis has. Each module offers `tables`."""
