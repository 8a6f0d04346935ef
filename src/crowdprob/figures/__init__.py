"""Drawing. Each analysis has a module whose `FIGURES` turn its tables into pictures."""
