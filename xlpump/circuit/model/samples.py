"""A case may hold an array of samples in place of a figure. Its results are then arrays too."""

from typing import Any

import numpy as np


class SamplesDiffer(Exception):
    """The samples would take different ways from here, so they must be worked in groups."""

    def __init__(self, groups: Any) -> None:
        self.groups = groups  # a label for each sample


def agreed(value: Any) -> Any:
    """The one value that all the samples have."""
    if not isinstance(value, np.ndarray) or not value.ndim:
        return value
    different, groups = np.unique(value, return_inverse=True)
    if len(different) > 1:
        raise SamplesDiffer(groups)
    return different[0].item()
