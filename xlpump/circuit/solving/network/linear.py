"""The linear system of one step of Newton's method: (Bᵀ diag(c) B) x = r, for each sample."""

from __future__ import annotations

from typing import Any

import numpy as np

from xlpump.hydraulics import Array

_DENSE_UP_TO = 48
_DENSE_NUMBERS = 4_000_000  # at a time
_MOST_BAND_WORK = 1e9  # nodes times the band's width squared; past it a general sparse factorisation is quicker
# A part that only shut valves hold has no definite level. This keeps its pivots above zero, and changes no solution.
_NUDGE = 1 + 1e-13


class NodalSystem:
    """`incidence` has a row for each link and a column for each unknown head."""

    def __init__(self, incidence: Any) -> None:
        from scipy.sparse import csgraph, csr_array

        self.size, lengths = incidence.shape[1], np.diff(incidence.indptr)
        self.transposed = incidence.T.tocsr()
        # Every pair of entries in one row gives one term of the matrix.
        link = np.repeat(np.arange(len(lengths)), lengths**2)
        within = np.arange(len(link)) - np.repeat(np.cumsum(lengths**2) - lengths**2, lengths**2)
        first, second = (incidence.indptr[link] + offset for offset in np.divmod(within, lengths[link]))
        self.rows, self.columns = incidence.indices[first], incidence.indices[second]
        self.link = link
        self.factors = incidence.data[first] * incidence.data[second] * np.where(first == second, _NUDGE, 1.0)
        if self.size <= _DENSE_UP_TO:
            places = self.rows * self.size + self.columns
            self.assemble = csr_array((self.factors, (places, link)), shape=(self.size**2, len(lengths)))
            return
        pattern = csr_array((np.ones(len(link)), (self.rows, self.columns)), shape=(self.size, self.size))
        self.order = csgraph.reverse_cuthill_mckee(pattern, symmetric_mode=True)
        rank = np.argsort(self.order)
        self.below = rank[self.rows] >= rank[self.columns]
        row, column = rank[self.rows[self.below]], rank[self.columns[self.below]]
        self.width = int((row - column).max()) + 1
        self.band_places = column * self.width + row - column

    def solve(self, conductances: Array, loads: Array) -> Array:
        """Both have a column for each sample."""
        samples = loads.shape[1]
        if not self.size:
            return loads
        if self.size > _DENSE_UP_TO:
            return np.column_stack([self._sparse(conductances[:, each], loads[:, each]) for each in range(samples)])
        step = max(1, _DENSE_NUMBERS // self.size**2)
        if samples <= step:
            return self._dense(conductances, loads)
        blocks = (slice(start, start + step) for start in range(0, samples, step))
        return np.hstack([self._dense(conductances[:, block], loads[:, block]) for block in blocks])

    def _dense(self, conductances: Array, loads: Array) -> Array:
        matrices = (self.assemble @ conductances).reshape(self.size, self.size, -1)
        if loads.shape[1] < 8 * self.size:
            return np.linalg.solve(matrices.transpose(2, 0, 1), loads.T[..., None])[..., 0].T
        # Gauss's elimination on all the samples at once. The matrix is positive definite, so it needs no pivoting.
        found = loads.copy()
        for at in range(self.size - 1):
            linked = at + 1 + np.flatnonzero(matrices[at + 1 :, at, 0])
            factors = matrices[linked, at] / matrices[at, at]
            matrices[linked[:, None], linked] -= factors[:, None] * matrices[at, linked]
            found[linked] -= factors * found[at]
        for at in reversed(range(self.size)):
            linked = at + 1 + np.flatnonzero(matrices[at, at + 1 :, 0])
            found[at] = (found[at] - (matrices[at, linked] * found[linked]).sum(axis=0)) / matrices[at, at]
        return found

    def _sparse(self, conductances: Array, loads: Array) -> Array:
        from scipy.linalg.lapack import dpbsv
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import splu

        terms = self.factors * conductances[self.link]
        if self.size * self.width**2 <= _MOST_BAND_WORK:
            band = np.bincount(self.band_places, terms[self.below], self.size * self.width).reshape(
                self.size, self.width
            )
            _, ordered, failed = dpbsv(band.T, loads[self.order], lower=1, overwrite_ab=1)
            if not failed:
                found = np.empty(self.size)
                found[self.order] = ordered
                return found
        matrix = csc_array((terms, (self.rows, self.columns)), shape=(self.size, self.size))
        return splu(matrix, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True}).solve(loads)
