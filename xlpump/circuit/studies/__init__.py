"""The studies: selection, energy and uncertainty. They ask the same solver and checks as a report."""
