"""Text and plain numbers to SI and back."""

from xlpump.units.display import Display
from xlpump.units.kinds import Kind, System
from xlpump.units.reading import is_blank, read

__all__ = ["Display", "Kind", "System", "is_blank", "read"]
