"""The carpet and its lines, pixel by pixel. A line gets the share of each pixel that it really covers."""

import math

from simulator_node.view.venue import Array
from soccer_core.jit import kernel

LINE_WIDTH = 0.01
LIGHT_SPAN = 8.0  # the table of light reaches this far from the centre


@kernel
def paint_carpet(
    picture: Array, rays: Array, eye: Array, sizes: Array, colors: Array, light: Array, pile: Array
) -> None:
    """`rays` turns (column, row, 1) into a direction. `colors` are the carpet's, the lines' and the hall's."""
    goal_line, touch_line, area_x, area_y, radius = sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
    cells = len(light) / (2 * LIGHT_SPAN)
    for row in range(picture.shape[0]):
        for column in range(picture.shape[1]):
            down = -(rays[2, 0] * column + rays[2, 1] * row + rays[2, 2])
            near = 1 / max(down, 1e-6)
            way_x = (rays[0, 0] * column + rays[0, 1] * row + rays[0, 2]) * near
            way_y = (rays[1, 0] * column + rays[1, 1] * row + rays[1, 2]) * near
            x, y, reach = eye[0] + way_x * eye[2], eye[1] + way_y * eye[2], eye[2] * near
            if abs(x) > goal_line + 0.7 or abs(y) > touch_line + 0.7:
                for channel in range(3):
                    picture[row, column, channel] = colors[2, channel]
                continue
            span_x = reach * (abs(rays[0, 0] + way_x * rays[2, 0]) + abs(rays[0, 1] + way_x * rays[2, 1]))
            span_y = reach * (abs(rays[1, 0] + way_y * rays[2, 0]) + abs(rays[1, 1] + way_y * rays[2, 1]))
            along, across, white = abs(x), abs(y), 0.0
            if across < touch_line + LINE_WIDTH / 2:
                white += _covered(x, span_x) + _covered(along - goal_line, span_x)
            if along < goal_line + LINE_WIDTH / 2:
                white += _covered(across - touch_line, span_y)
            if across < area_y:
                white += _covered(along - area_x, span_x)
            if area_x < along < goal_line:
                white += _covered(across - area_y, span_y)
            if 0 < along + across < 3 * radius:
                out = math.sqrt(x * x + y * y)
                white += _covered(out - radius, (along * span_x + across * span_y) / out)
            white = min(white, 1.0)
            grain = (pile[int((x + 9) * 150) & 63, int((y + 9) * 150) & 63] - 1) * min(1.0, 0.007 / (span_x + span_y))
            shine = light[int((y + LIGHT_SPAN) * cells), int((x + LIGHT_SPAN) * cells)] * (1 + grain)
            for channel in range(3):
                color = colors[0, channel] + white * (colors[1, channel] - colors[0, channel])
                picture[row, column, channel] = min(255.0, color * shine)


@kernel
def _covered(offset: float, span: float) -> float:
    """The share of a pixel that is `span` wide, with its middle `offset` from a line's."""
    overlap = (span + LINE_WIDTH) / 2 - abs(offset)
    return min(overlap, span, LINE_WIDTH) / span if overlap > 0 else 0.0
