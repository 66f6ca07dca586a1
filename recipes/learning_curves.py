"""Draw docs/learning-curves.svg from a simulation of active learning on the training substitutions."""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
COLOURS = {"active": "#1d62c4", "random": "#888"}
WIDTH, HEIGHT, MARGIN = 300, 180, 50


def panel(curves, key, title, left):
    values = [point[key] for curve in curves.values() for point in curve]
    low, high, most = int(min(values)), int(max(values)) + 1, int(curves["active"][-1]["labels"])
    yield f'<g transform="translate({left} 30)"><text y="-12">{title}</text>'
    yield f'<path d="M0 0V{HEIGHT}H{WIDTH}" fill="none" stroke="#444"/>'
    yield f'<text x="{WIDTH / 2}" y="{HEIGHT + 18}">labels</text>'
    for x, y, label in (-6, 8, high), (-6, HEIGHT, low), (4, HEIGHT + 18, 0), (WIDTH, HEIGHT + 18, most):
        yield f'<text x="{x}" y="{y}" text-anchor="end">{label}</text>'
    for row, (order, curve) in enumerate(curves.items()):
        points = " ".join(
            f"{WIDTH * p['labels'] / most:.0f},{HEIGHT * (high - p[key]) / (high - low):.0f}" for p in curve
        )
        yield f'<polyline points="{points}" fill="none" stroke="{COLOURS[order]}" stroke-width="2"/>'
        yield f'<text x="{WIDTH - 50}" y="{HEIGHT - 26 + 16 * row}" fill="{COLOURS[order]}">{order}</text>'
    yield "</g>"


command = [
    sys.executable,
    "-m",
    "kakari",
    "evaluate",
    "--task",
    "active-learning",
    ROOT / "recipes/substitutions/train.tsv",
]
curves = json.loads(subprocess.check_output(command))
lines = [
    f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * WIDTH + 3 * MARGIN}" height="{HEIGHT + 60}" font-size="13"',
    ' font-family="sans-serif"><rect width="100%" height="100%" fill="#fff"/>',
    *panel(curves, "average_precision", "11-point average precision", MARGIN),
    *panel(curves, "negatives", "Errors found", WIDTH + 2 * MARGIN),
    "</svg>\n",
]
(ROOT / "docs/learning-curves.svg").write_text("\n".join(lines))
