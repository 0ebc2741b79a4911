"""Renders the carpet and its lines by casting a ray through each pixel.

Lines are anti-aliased: each whitens a pixel by the fraction of it that the line covers.
"""

import math

from simulator_node.view.venue import Array
from soccer_core.jit import kernel

LINE_WIDTH = 0.01  # m
CARPET_MARGIN = 0.7  # m of carpet beyond the lines
LIGHT_MAP_REACH = 8.0  # m from the field's centre to the edge of the light map
TEXELS_PER_METRE = 150  # of the carpet's texture
TEXTURE_OFFSET = 9  # m, added so that every texture coordinate is positive
TEXTURE_FOOTPRINT = 0.007  # m; the texture fades in a pixel that covers more carpet than this
CIRCLE_REACH = 3  # radii; the centre circle is tested only where |x| + |y| is less
MIN_RAY_SLOPE = 1e-6  # a ray at or above the horizon is given this downward slope


@kernel
def paint_carpet(
    image: Array, rays: Array, camera: Array, sizes: Array, colors: Array, light_map: Array, texture: Array
) -> None:
    """Fills the image with the carpet, as seen from the position `camera`.

    The matrix `rays` turns (column, row, 1) into a direction. `colors` are the carpet's, the lines' and the hall's.
    """
    goal_line, touch_line, area_x, area_y, radius = sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
    cells_per_metre, wrap = len(light_map) / (2 * LIGHT_MAP_REACH), len(texture) - 1
    for row in range(image.shape[0]):
        for column in range(image.shape[1]):
            down = -(rays[2, 0] * column + rays[2, 1] * row + rays[2, 2])
            scale = 1 / max(down, MIN_RAY_SLOPE)
            ray_x = (rays[0, 0] * column + rays[0, 1] * row + rays[0, 2]) * scale  # for each metre of descent
            ray_y = (rays[1, 0] * column + rays[1, 1] * row + rays[1, 2]) * scale
            x, y, depth = camera[0] + ray_x * camera[2], camera[1] + ray_y * camera[2], camera[2] * scale
            if abs(x) > goal_line + CARPET_MARGIN or abs(y) > touch_line + CARPET_MARGIN:
                for channel in range(3):
                    image[row, column, channel] = colors[2, channel]
                continue
            # The pixel's footprint is how much carpet it covers along each axis.
            footprint_x = depth * (abs(rays[0, 0] + ray_x * rays[2, 0]) + abs(rays[0, 1] + ray_x * rays[2, 1]))
            footprint_y = depth * (abs(rays[1, 0] + ray_y * rays[2, 0]) + abs(rays[1, 1] + ray_y * rays[2, 1]))
            along, across, white = abs(x), abs(y), 0.0
            if across < touch_line + LINE_WIDTH / 2:
                white += _coverage(x, footprint_x) + _coverage(along - goal_line, footprint_x)
            if along < goal_line + LINE_WIDTH / 2:
                white += _coverage(across - touch_line, footprint_y)
            if across < area_y:
                white += _coverage(along - area_x, footprint_x)
            if area_x < along < goal_line:
                white += _coverage(across - area_y, footprint_y)
            if 0 < along + across < CIRCLE_REACH * radius:
                from_centre = math.sqrt(x * x + y * y)
                white += _coverage(from_centre - radius, (along * footprint_x + across * footprint_y) / from_centre)
            white = min(white, 1.0)
            u, v = int((x + TEXTURE_OFFSET) * TEXELS_PER_METRE), int((y + TEXTURE_OFFSET) * TEXELS_PER_METRE)
            grain = (texture[u & wrap, v & wrap] - 1) * min(1.0, TEXTURE_FOOTPRINT / (footprint_x + footprint_y))
            light = light_map[
                int((y + LIGHT_MAP_REACH) * cells_per_metre), int((x + LIGHT_MAP_REACH) * cells_per_metre)
            ]
            brightness = light * (1 + grain)
            for channel in range(3):
                color = colors[0, channel] + white * (colors[1, channel] - colors[0, channel])
                image[row, column, channel] = min(255.0, color * brightness)


@kernel
def _coverage(offset: float, footprint: float) -> float:
    """Returns the fraction of a pixel's footprint that a line covers, when their middles are `offset` apart."""
    overlap = (footprint + LINE_WIDTH) / 2 - abs(offset)
    return min(overlap, footprint, LINE_WIDTH) / footprint if overlap > 0 else 0.0
