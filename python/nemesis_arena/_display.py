"""Tables and charts, as a notebook shows them. Charts are SVG in the colour of the page's text."""

import math
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

Row = Mapping[str, Any]
#: At some steps: the step, the algorithm's cost, and the cost that it is compared with.
Curve = list[tuple[int, float, float]]

_LEFT, _RIGHT, _TOP, _BOTTOM, _WIDTH = 60, 520, 15, 235, 720
# The palette of Okabe and Ito, which colour-blind readers can tell apart, without its yellow.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_DASHES = ("none", "6 3", "2 3")
_MAX_REQUESTS_SHOWN = 40


def cell(value: Any) -> str:
    if isinstance(value, list):
        rest = f" ... ({len(value):,} requests)" if len(value) > _MAX_REQUESTS_SHOWN else ""
        return " ".join(map(str, value[:_MAX_REQUESTS_SHOWN])) + rest
    if isinstance(value, float):
        return "unbounded" if value == math.inf else f"{value:.4f}"
    return "-" if value is None else str(value)


def _columns(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row if row[name] is not None))


def table(rows: Sequence[Row]) -> str:
    names = _columns(rows)
    head = "".join(f"<th>{escape(name)}</th>" for name in names)
    lines = ("".join(f"<td>{escape(cell(row.get(name)))}</td>" for name in names) for row in rows)
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def text_table(rows: Sequence[Row]) -> str:
    names = _columns(rows)
    lines = [names, *([cell(row.get(name)) for name in names] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def ratios(curve: Curve) -> list[tuple[float, float]]:
    return [(step, online / divisor) for step, online, divisor in curve if divisor]


def ratio_chart(curve: Curve) -> str:
    return chart({"": ratios(curve)}, "step", "ratio")


def chart(lines: Mapping[str, Sequence[tuple[float, float]]], x_name: str, y_name: str) -> str:
    """One line for each name. An axis of k that spans a factor of ten or more is logarithmic."""
    points = [point for line in lines.values() for point in line]
    xs = sorted({x for x, _ in points})
    if len(xs) < 2:
        return ""
    scale = math.log if x_name == "k" and xs[-1] >= 10 * xs[0] else float
    x_ticks = xs[:: math.ceil(len(xs) / 8)] if x_name == "k" else _ticks(xs[-1])
    # The axis starts at 1 unless a point is below that, since ratios differ most in what they add to 1.
    floor = 1 if min(y for _, y in points) >= 1 else 0
    y_ticks = [floor + tick for tick in _ticks(max(y for _, y in points) - floor)]
    low, high = scale(x_ticks[0]), scale(max(x_ticks[-1], xs[-1]))

    def across(x: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (scale(x) - low) / (high - low), 1)

    def down(y: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (y - floor) / (y_ticks[-1] - floor), 1)

    parts = [_text((_LEFT + _RIGHT) / 2, _BOTTOM + 34, "middle", x_name)]
    parts.append(f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 10, "middle", y_name)}</g>')
    parts += (_text(across(x), _BOTTOM + 14, "middle", f"{x:,.10g}") for x in x_ticks)
    for y in y_ticks:
        parts.append(f'<path d="M{_LEFT} {down(y)}H{_RIGHT}" stroke="currentColor" opacity="0.15"/>')
        parts.append(_text(_LEFT - 6, down(y), "end", f"{y:,.10g}"))
    for index, (name, line) in enumerate(lines.items()):
        dashes, row = _DASHES[index // len(_COLOURS) % len(_DASHES)], _TOP + 18 * index
        style = f'stroke="{_COLOURS[index % len(_COLOURS)]}" stroke-dasharray="{dashes}" stroke-width="2"'
        path = " ".join(f"{across(x)},{down(y)}" for x, y in line)
        parts.append(f'<polyline points="{path}" fill="none" {style}/>')
        if name:
            parts += [f'<path d="M{_RIGHT + 14} {row}h22" {style}/>', _text(_RIGHT + 42, row, "start", name)]
    height = max(_BOTTOM + 45, _TOP + 18 * len(lines))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" viewBox="0 0 {_WIDTH} {height}" '
        f'role="img" style="max-width: 100%" font-family="sans-serif" font-size="12" fill="currentColor">'
        f"<title>{y_name} by {x_name}</title>{''.join(parts)}</svg>"
    )


def _ticks(most: float) -> list[float]:
    """Round values from 0 to the first that is not below `most`."""
    most = most or 1
    unit = 10 ** math.floor(math.log10(most / 5))
    gap = next(factor * unit for factor in (1, 2, 5, 10) if 5 * factor * unit >= most * (1 - 1e-9))
    return [index * gap for index in range(math.ceil(most / gap) + 1)]


def _text(x: float, y: float, anchor: str, text: str) -> str:
    return f'<text x="{x}" y="{y + 4}" text-anchor="{anchor}">{escape(text)}</text>'
