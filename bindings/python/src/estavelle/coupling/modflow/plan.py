"""A grid seen from above, in its own unrotated coordinates, m. A column is a stack of cells."""

from dataclasses import dataclass

import numpy as np

from ..matrix import Floats, Ints


@dataclass(frozen=True)
class Rectangles:
    """A DIS grid, whose first row has the largest y."""

    column_widths: Floats
    row_widths: Floats

    def touching(self, x: Floats, y: Floats, margin: float) -> tuple[Ints, Ints]:
        """Pairs of a point and a column that it lies in, or within `margin` of."""
        across, down = self.column_widths, self.row_widths
        points, columns = [], []
        for shift_y in (-margin, margin):
            for shift_x in (-margin, margin):
                row = np.searchsorted(_edges(down), down.sum() - y + shift_y) - 1
                column = np.searchsorted(_edges(across), x + shift_x) - 1
                inside = (row >= 0) & (row < len(down)) & (column >= 0) & (column < len(across))
                points.append(np.flatnonzero(inside))
                columns.append((row * len(across) + column)[inside])
        return np.concatenate(points), np.concatenate(columns)

    def centres(self) -> Floats:
        x = _edges(self.column_widths)[1:] - self.column_widths / 2
        y = self.row_widths.sum() - _edges(self.row_widths)[1:] + self.row_widths / 2
        return np.column_stack([np.tile(x, len(y)), np.repeat(y, len(x))])

    def extents(self) -> Floats:
        across, down = self.column_widths, self.row_widths
        return np.column_stack([np.tile(across, len(down)), np.repeat(down, len(across))])

    def corners(self) -> Floats:
        width, height = self.column_widths.sum(), self.row_widths.sum()
        return np.array([[0, 0], [width, 0], [width, height], [0, height]])

    def name(self, column: int) -> str:
        row, place = divmod(column, len(self.column_widths))
        return f"row {row + 1}, column {place + 1}"


@dataclass(frozen=True)
class Polygons:
    """A DISV or DISU grid. Column k's ring is `rings[starts[k]:starts[k + 1]]`, and ends where it began."""

    vertices: Floats
    starts: Ints
    rings: Ints

    def touching(self, x: Floats, y: Floats, margin: float) -> tuple[Ints, Ints]:
        """Pairs of a point and a column that it lies in, or within `margin` of."""
        from scipy.spatial import KDTree  # Slow to import, and needless for most DIS grids.

        low, high = self._bounds()
        xy = np.column_stack([x, y])
        nearby = KDTree(xy).query_ball_point(
            (low + high) / 2, (high - low).max(axis=1) / 2 + margin, p=np.inf
        )
        columns = np.repeat(np.arange(len(nearby)), [len(found) for found in nearby])
        points = np.array([point for found in nearby for point in found], dtype=np.int64)

        # One row for each side of each pair's polygon, with the point as the origin.
        sides = np.diff(self.starts)[columns] - 1
        pair = np.repeat(np.arange(len(columns)), sides)
        side = self.starts[columns][pair] + np.arange(len(pair)) - (np.cumsum(sides) - sides)[pair]
        start = self.vertices[self.rings[side]] - xy[points[pair]]
        end = self.vertices[self.rings[side + 1]] - xy[points[pair]]
        along = end - start
        turn = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
        crosses_ray = ((start[:, 1] > 0) != (end[:, 1] > 0)) & (turn * along[:, 1] > 0)
        share = -(start * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), np.finfo(float).tiny)
        is_close = np.linalg.norm(start + share.clip(0, 1)[:, None] * along, axis=1) <= margin
        count = len(columns)
        touches = (np.bincount(pair, crosses_ray, count) % 2 == 1) | (np.bincount(pair, is_close, count) > 0)
        return points[touches], columns[touches]

    def centres(self) -> Floats:
        low, high = self._bounds()
        return (low + high) / 2

    def extents(self) -> Floats:
        low, high = self._bounds()
        return high - low

    def corners(self) -> Floats:
        return self.vertices

    def name(self, column: int) -> str:
        return f"cell {column + 1}"

    def _bounds(self) -> tuple[Floats, Floats]:
        outline = self.vertices[self.rings]
        return np.minimum.reduceat(outline, self.starts[:-1]), np.maximum.reduceat(outline, self.starts[:-1])


def _edges(widths: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(widths)])
