"""Case files, filled templates and ranges of cells."""
