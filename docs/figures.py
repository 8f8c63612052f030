"""Draw the pictures of the manual: python docs/figures.py"""

from pathlib import Path

from matplotlib.patches import Rectangle

from exactfls import algebraic, plot, solve

HERE = Path(__file__).parent


def figure_1() -> None:
    S = solve("3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)")
    left, _ = plot(S, levels=[0, 0.4, 0.7], box=True)
    left.figure.savefig(HERE / "figure1.png", dpi=90)


def tutorial() -> None:
    S = solve("3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)")
    plot(S, levels=[0, 0.4, 0.7], points=[(3.1, -2)]).figure.savefig(HERE / "tutorial.png", dpi=90)


def concepts() -> None:
    system = "(7, 8, 9)x + (1, 2, 3)y = (9, 22, 39); (1, 2, 3)x + (7, 8, 9)y = (15, 28, 45)"
    cut = solve(system).cut(0)
    ax = plot(cut.tolerable())
    (solution,) = algebraic(system).isolated
    boxes = {
        "the marginals": (cut.bounds(), ":"),
        "the algebraic solution": ([u.support for u in solution], "-"),
    }
    for name, (((left, right), (bottom, top)), dash) in boxes.items():
        corner, width, height = (float(left), float(bottom)), float(right - left), float(top - bottom)
        ax.add_patch(Rectangle(corner, width, height, fill=False, linestyle=dash, label=name, zorder=5))
    ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, fontsize=9, borderaxespad=0)
    ax.figure.savefig(HERE / "concepts.png", dpi=100)


if __name__ == "__main__":
    figure_1()
    tutorial()
    concepts()
