"""The report: sentences and verdicts read from the result tables, and the page that shows them."""
