"""The command line. It imports the numerical libraries only once it has work for them."""
