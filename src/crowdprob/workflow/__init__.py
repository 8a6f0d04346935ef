"""What the Snakefile and its scripts need. Light to import, since every job loads it."""
