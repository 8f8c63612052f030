"""Draw the paper's Figure 1 for the README."""

from pathlib import Path

from exactfls import plot, solve

if __name__ == "__main__":
    S = solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)], variables="x y")
    box, image = plot(S, levels=[0, 0.4, 0.7], box=True)
    image.figure.savefig(Path(__file__).with_suffix(".png"), dpi=90)
