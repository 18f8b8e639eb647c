"""Line plots as SVG that needs no script, font or other file."""

import bisect
import math
from dataclasses import dataclass
from fractions import Fraction
from html import escape

# After Okabe and Ito, and Tol: told apart with the common kinds of colour blindness. Markers differ too.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255", "#999933")
_MARKERS = (
    "m-3.5,0a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0 -7,0",
    "m-4.5,-4.5h9v9h-9z",  # large enough to show from behind the first
    "m0,-4.5l4,7.5h-8z",
    "m0,-4.5l4.5,4.5l-4.5,4.5l-4.5,-4.5z",
)
_LEFT, _TOP, _WIDTH, _HEIGHT, _LEGEND = 84, 36, 600, 300, 200
_MOST_MARKERS = 60  # on one line

Point = tuple[float, float, bool]  # x, y, and whether the run finished; one that did not is drawn hollow


@dataclass(frozen=True)
class Series:
    name: str
    lines: list[list[Point]]
    dashed: bool = False


class _Axis:
    def __init__(self, values: list[float], logarithmic: bool) -> None:
        self.logarithmic = logarithmic
        low, high = min(values), max(values)
        self.ticks: list[float]
        if logarithmic:
            factors = (1, 2, 5) if high < 1000 * low else (1,)
            powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
            ticks = [factor * 10.0**power for power in powers for factor in factors]
            first = bisect.bisect_right(ticks, low) - 1
            self.ticks = ticks[first : max(bisect.bisect_left(ticks, high), first + 1) + 1]
            return
        # In fractions, since floats cannot tell large objectives apart.
        whole = all(value == int(value) for value in values)
        rough = max(Fraction(high - low) / 8, Fraction(whole)) or Fraction(1)
        unit = Fraction(10) ** math.floor(math.log10(rough))
        step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor >= rough)
        first, last = math.floor(Fraction(low) / step), math.ceil(Fraction(high) / step)
        if first == last:
            first, last = first - 1, last + 1
        self.ticks = [int(k * step) if step >= 1 else float(k * step) for k in range(first, last + 1)]

    def share(self, value: float) -> float:
        ends = (value, self.ticks[0], self.ticks[-1])
        at, low, high = map(math.log10, ends) if self.logarithmic else ends
        return (at - low) / (high - low)


def _text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(content)}</text>'


def _tick_label(value: float) -> str:
    return f"{int(value):,}" if value == int(value) else f"{value:,.12g}"


def line_plot(
    title: str,
    x_label: str,
    y_label: str,
    series: list[Series],
    *,
    log_x: bool = False,
    log_y: bool = True,
    steps: bool = False,
    y_range: tuple[float, float] | None = None,
    hollow: str = "stopped at the limit",
) -> str:
    """Empty text if there is no point to draw. With `steps`, a value holds until the next, and only ends are marked."""
    points = [point for entry in series for line in entry.lines for point in line]
    if not points:
        return ""
    across, up = _Axis([p[0] for p in points], log_x), _Axis(list(y_range or (p[1] for p in points)), log_y)
    left = max(_LEFT, 36 + 7 * max(len(_tick_label(tick)) for tick in up.ticks))
    bottom, right = _TOP + _HEIGHT, left + _WIDTH
    remarks = [f"hollow: {hollow}"] * (not all(finished for _, _, finished in points))
    remarks += ["worse values are off the scale"] * any(not up.ticks[0] <= y <= up.ticks[-1] for _, y, _ in points)
    width = right + max(_LEGEND, 55 + 7 * max(len(entry.name) for entry in series))
    height = max(bottom + 46, _TOP + 20 * (len(series) + len(remarks)) + 10)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img" '
        f'font-family="system-ui, sans-serif" font-size="12" fill="#222"><title>{escape(title)}</title>',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        _text(left, 20, title, 'font-size="14" font-weight="600"'),
        _text(left + _WIDTH / 2, bottom + 38, x_label, 'text-anchor="middle"'),
        _text(-_TOP - _HEIGHT / 2, 16, y_label, 'text-anchor="middle" transform="rotate(-90)"'),
    ]
    for tick in across.ticks:
        x = left + _WIDTH * across.share(tick)
        parts.append(f'<path d="M{x:.1f},{_TOP}V{bottom}" stroke="#e4e4e4"/>')
        parts.append(_text(x, bottom + 18, _tick_label(tick), 'text-anchor="middle"'))
    for tick in up.ticks:
        y = bottom - _HEIGHT * up.share(tick)
        parts.append(f'<path d="M{left},{y:.1f}H{right}" stroke="#e4e4e4"/>')
        parts.append(_text(left - 7, y + 4, _tick_label(tick), 'text-anchor="end" font-size="11"'))
    for number, entry in reversed(list(enumerate(series))):  # the first is drawn on top
        lines = [
            [(left + _WIDTH * across.share(x), bottom - _HEIGHT * up.share(y), done) for x, y, done in line]
            for line in entry.lines
            if line
        ]
        parts.append(_series(entry, number, lines, steps, right + 16, _TOP + 8 + 20 * number))
    for number, remark in enumerate(remarks, len(series)):
        parts.append(_text(right + 16, _TOP + 16 + 20 * number, remark, 'fill="#666"'))
    return "\n".join([*parts, "</svg>\n"])


def _route(line: list[Point], steps: bool) -> str:
    """A line that starts off the scale comes in from the edge."""
    heights = [min(max(y, _TOP), _TOP + _HEIGHT) for _, y, _ in line]
    words = []
    for k, (x, _, _) in enumerate(line):
        if k == 0:
            words.append(f"M{x:.1f},{heights[k]:.1f}")
        elif not steps:
            words.append(f"L{x:.1f},{heights[k]:.1f}")
        elif abs(heights[k - 1] - line[k - 1][1]) > 0.1:
            words.append(f"M{x:.1f},{heights[k - 1]:.1f}V{heights[k]:.1f}")
        else:
            words.append(f"H{x:.1f}V{heights[k]:.1f}")
    return "".join(words)


def _series(entry: Series, number: int, lines: list[list[Point]], steps: bool, key_x: int, key_y: int) -> str:
    colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
    dashes = ' stroke-dasharray="5 3"' if entry.dashed else ""
    route = "".join(_route(line, steps) for line in lines)
    along = [] if steps else [point for line in lines for point in line[:: len(line) // _MOST_MARKERS + 1]]
    marks = "".join(
        f'<path d="M{x:.1f},{y:.1f}{marker}" fill="{colour if done else "#fff"}"/>'
        for x, y, done in dict.fromkeys([*along, *(line[-1] for line in lines), (key_x + 12, key_y, True)])
    )
    faint = "" if lines else ' opacity="0.4"'
    return (
        f'<g class="series"{faint}><g stroke="{colour}" stroke-width="1.5"><title>{escape(entry.name)}</title>'
        f'<path d="{route}M{key_x},{key_y}h24" fill="none"{dashes}/>{marks}</g>'
        f"{_text(key_x + 31, key_y + 4, entry.name)}</g>"
    )
