"""The kit that templates and reports are drawn with: layout, style, charts and drawings."""
