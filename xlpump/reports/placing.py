"""Where the nodes and links of a network go on a grid: flow runs from left to right, and each link has a row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

Link = tuple[str, str]
_THROUGH_A_NODE, _CROSSING, _PER_ROW = 100, 4, 1


def _walk(nodes: Sequence[str], links: Sequence[Link]) -> tuple[list[int], set[int], list[str]]:
    """Depth first: the links in the order met, those that return upstream, and the nodes from the last downstream."""
    leaving = defaultdict(list)
    for number, (start, _) in enumerate(links):
        leaving[start].append(number)
    met, returning, finished, seen = [], set(), [], set()
    for root in (node for node in nodes if node not in seen):
        seen.add(root)
        path = {root: iter(leaving[root])}
        while path:
            node = next(reversed(path))
            if (number := next(path[node], -1)) < 0:
                finished.append(path.popitem()[0])
            elif (end := links[number][1]) in path:
                returning.add(number)
            else:
                met.append(number)
                if end not in seen:
                    seen.add(end)
                    path[end] = iter(leaving[end])
    return [*met, *sorted(returning)], returning, finished


def columns_of(nodes: Sequence[str], links: Sequence[Link]) -> dict[str, int]:
    """`nodes` start with those that the flow comes from."""
    _, returning, finished = _walk(nodes, links)
    onward = defaultdict(list)
    for start, end in (link for number, link in enumerate(links) if number not in returning):
        onward[start].append(end)
    columns = dict.fromkeys(nodes, 0)
    for node in reversed(finished):
        for end in onward[node]:
            columns[end] = max(columns[end], columns[node] + 1)
    fed = {end for ends in onward.values() for end in ends}
    return {
        node: min((columns[end] - 1 for end in onward[node]), default=0) if node not in fed else at
        for node, at in columns.items()
    }


@dataclass
class Placing:
    """A node is an upright header in its column, which spans the rows of its links."""

    columns: dict[str, int]
    rows: dict[int, int] = field(default_factory=dict)  # of each link
    # The rows at which links meet each node.
    joints: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    # Each column that a link leaves to the right, with its row.
    _lanes: set[tuple[int, int]] = field(default_factory=set)

    def _headers_in(self, column: int, other_than: str = "") -> list[range]:
        spans = (
            rows for node, rows in self.joints.items() if rows and self.columns[node] == column and node != other_than
        )
        return [range(min(rows), max(rows) + 1) for rows in spans]

    def _cost(self, link: Link, row: int) -> int:
        left, right = sorted(self.columns[node] for node in link)
        if any((column, row) in self._lanes for column in range(left, right)):
            return 10 * _THROUGH_A_NODE
        cost = 0
        for span in (span for column in range(left + 1, right) for span in self._headers_in(column) if row in span):
            cost += _THROUGH_A_NODE if row in (span[0], span[-1]) else _CROSSING
        for node in link:
            rows, column = [*self.joints[node], row], self.columns[node]
            span = range(min(rows), max(rows) + 1)
            cost += _PER_ROW * (len(span) - 1)
            cost += _THROUGH_A_NODE * sum(bool(set(span) & set(other)) for other in self._headers_in(column, node))
            passing = [
                at for at in span if {(column - 1, at), (column, at)} <= self._lanes and at not in self.joints[node]
            ]
            cost += _CROSSING * len(passing)
        return cost

    @classmethod
    def of(cls, nodes: Sequence[str], links: Sequence[Link]) -> Placing:
        columns = columns_of(nodes, links)
        while crowded := (placing := cls._in_rows(columns, nodes, links))._crowded():
            # The last of the nodes that overlap gets a column to itself.
            columns = {node: at + (at > columns[crowded] or node == crowded) for node, at in columns.items()}
        return placing

    def _crowded(self) -> str | None:
        for node, rows in reversed(self.joints.items()):
            others = self._headers_in(self.columns[node], node)
            if rows and any(min(rows) <= other[-1] and other[0] <= max(rows) for other in others):
                return node
        return None

    @classmethod
    def _in_rows(cls, columns: dict[str, int], nodes: Sequence[str], links: Sequence[Link]) -> Placing:
        placing = cls(columns)
        for number in _walk(nodes, links)[0]:
            link, used = links[number], max(placing.rows.values(), default=-1)
            row = placing.rows[number] = min(range(used + 2), key=lambda row: placing._cost(link, row))
            left, right = sorted(placing.columns[node] for node in link)
            placing._lanes |= {(column, row) for column in range(left, right)}
            for node in link:
                placing.joints[node].append(row)
        return placing
