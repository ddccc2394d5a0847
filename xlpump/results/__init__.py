"""A case's results by name, for JSON, the sheets and the worksheet functions."""
