"""The picture of many marginals, beside the same panels in plain matplotlib."""

import io
import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from jobs import Lines
from measuring import against_peer, agree, timed

from exactfls import Triangular, plot


def _saved(figure: Any) -> int:
    from matplotlib import pyplot

    figure.savefig(io.BytesIO(), format="png")
    pyplot.close(figure)
    return len(figure.axes)


def _by_exactfls(numbers: dict[str, Any]) -> int:
    return _saved(plot(numbers).figure)


def _in_plain_matplotlib(corners: Sequence[Sequence[float]], like: Any) -> int:
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=like.figure.get_size_inches())
    for k, xs in enumerate(corners):
        ax = figure.add_subplot(*like.get_gridspec().get_geometry(), k + 1)
        ax.plot(xs, [0, 1, 0])
        ax.fill(xs, [0, 1, 0], alpha=0.12)
        ax.set(xlabel=f"sector {k}", ylabel="membership", yticks=[0, 0.25, 0.5, 0.75, 1])
        for x, level in zip(xs, [0, 1, 0]):
            ax.annotate(f"{x:.4g}", (x, level))
    return _saved(figure)


def panels() -> Lines:
    """With peaks and lengths of fractions like those of the US economy."""
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    rng = random.Random(0)
    for count in (15, 71):
        peaks = [rng.randrange(10**5, 10**7) for _ in range(count)]
        shape = Triangular(95, 100, 103) * 3**200 / (100 * 3**200 + 1)
        numbers = {f"sector {k}": shape * peak for k, peak in enumerate(peaks)}
        corners = [list(map(float, u.corners)) for u in numbers.values()]
        first = plot(numbers)
        ours, drawn = timed(partial(_by_exactfls, numbers), 3)
        theirs, plain = timed(partial(_in_plain_matplotlib, corners, first), 3)
        agree(drawn == plain == count)
        yield against_peer(f"{count} marginals, drawn and saved", ours, "plain matplotlib", theirs, 0.5)


JOBS: dict[str, Callable[..., Lines]] = {"panels": panels}
