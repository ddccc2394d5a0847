"""The sheets of a case's results. Each figure has the solver's value, and the formula that gives it on a live sheet."""
