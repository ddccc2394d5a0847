"""Text and workbooks as rows of cells, and their headings."""
