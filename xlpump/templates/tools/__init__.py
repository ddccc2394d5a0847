"""Live templates that stand alone, with their inputs on the sheet."""
