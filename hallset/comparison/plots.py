"""Line plots as SVG that needs no script, font or other file."""

import math
from dataclasses import dataclass
from html import escape

# After Okabe and Ito, and Tol: told apart with the common kinds of colour blindness. Markers differ too.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255", "#999933")
_MARKERS = (
    "m-3.5,0a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0 -7,0",
    "m-4.5,-4.5h9v9h-9z",  # large enough to show from behind the first
    "m0,-4.5l4,7.5h-8z",
    "m0,-4.5l4.5,4.5l-4.5,4.5l-4.5,-4.5z",
)
_LEFT, _TOP, _WIDTH, _HEIGHT, _LEGEND = 84, 36, 480, 300, 230


@dataclass(frozen=True)
class Series:
    name: str
    points: list[tuple[float, float, bool]]  # x, y, and whether the run finished; one that did not is drawn hollow
    dashed: bool = False


class _Axis:
    def __init__(self, values: list[float], logarithmic: bool) -> None:
        self.logarithmic = logarithmic
        low, high = min(values, default=1), max(values, default=1)
        if logarithmic:
            first = math.floor(math.log10(low))
            last = max(math.ceil(math.log10(high)), first + 1)
            self.ticks = [10.0**power for power in range(first, last + 1)]
        else:
            rough = max((high - low) / 8, 1)
            unit = 10 ** math.floor(math.log10(rough))
            step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
            first = math.floor(low / step)
            self.ticks = [k * step for k in range(first, max(math.ceil(high / step), first + 1) + 1)]

    def share(self, value: float) -> float:
        ends = (value, self.ticks[0], self.ticks[-1])
        at, low, high = map(math.log10, ends) if self.logarithmic else ends
        return (at - low) / (high - low)


def _text(x: float, y: float, content: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(content)}</text>'


def _tick_label(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1 else f"{value:g}"


def line_plot(title: str, x_label: str, y_label: str, series: list[Series], log_x: bool = False) -> str:
    """The vertical axis is logarithmic, so every y must be positive."""
    points = [point for line in series for point in line.points]
    across, up = _Axis([p[0] for p in points], log_x), _Axis([p[1] for p in points], True)
    bottom, right = _TOP + _HEIGHT, _LEFT + _WIDTH
    width, height = right + _LEGEND, max(bottom + 46, _TOP + 20 * len(series) + 30)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img" '
        f'font-family="system-ui, sans-serif" font-size="12" fill="#222"><title>{escape(title)}</title>',
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        _text(_LEFT, 20, title, 'font-size="14" font-weight="600"'),
        _text(_LEFT + _WIDTH / 2, bottom + 38, x_label, 'text-anchor="middle"'),
        _text(-_TOP - _HEIGHT / 2, 16, y_label, 'text-anchor="middle" transform="rotate(-90)"'),
    ]
    for tick in across.ticks:
        x = _LEFT + _WIDTH * across.share(tick)
        parts.append(f'<path d="M{x:.1f},{_TOP}V{bottom}" stroke="#e4e4e4"/>')
        parts.append(_text(x, bottom + 18, _tick_label(tick), 'text-anchor="middle"'))
    for tick in up.ticks:
        y = bottom - _HEIGHT * up.share(tick)
        parts.append(f'<path d="M{_LEFT},{y:.1f}H{right}" stroke="#e4e4e4"/>')
        parts.append(_text(_LEFT - 7, y + 4, _tick_label(tick), 'text-anchor="end" font-size="11"'))
    for number, line in reversed(list(enumerate(series))):  # the first is drawn on top
        places = [
            (f"{_LEFT + _WIDTH * across.share(x):.1f},{bottom - _HEIGHT * up.share(y):.1f}", finished)
            for x, y, finished in line.points
        ]
        parts.append(_series(line, number, places, right + 16, _TOP + 8 + 20 * number))
    if not all(finished for _, _, finished in points):
        parts.append(_text(right + 16, _TOP + 16 + 20 * len(series), "hollow: stopped at the limit", 'fill="#666"'))
    return "\n".join([*parts, "</svg>\n"])


def _series(line: Series, number: int, places: list[tuple[str, bool]], key_x: int, key_y: int) -> str:
    colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
    dashes = ' stroke-dasharray="5 3"' if line.dashed else ""
    route = "M" + "L".join(place for place, _ in places) if places else ""
    shown = [*places[:: len(places) // 60 + 1], *places[-1:], (f"{key_x + 12},{key_y}", True)]
    marks = "".join(
        f'<path d="M{at}{marker}" fill="{colour if done else "#fff"}"/>' for at, done in dict.fromkeys(shown)
    )
    return (
        f'<g class="series"><g stroke="{colour}" stroke-width="1.5"><title>{escape(line.name)}</title>'
        f'<path d="{route}M{key_x},{key_y}h24" fill="none"{dashes}/>{marks}</g>'
        f"{_text(key_x + 31, key_y + 4, line.name)}</g>"
    )
