import matplotlib.pyplot as plt
from sympy import latex

from exactfls import friedman, plot

answer = friedman("x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)")
table = round(answer.table([k / 5 for k in range(6)]).wide(), 4)
plot(answer, ax=plt.subplots(figsize=(3.5, 2.8))[1]).figure.savefig("figure.pdf")
with open("page.tex", "w", encoding="utf-8") as page:
    print(r"\documentclass{article}\usepackage{amsmath,graphicx}\begin{document}", file=page)
    print(
        rf"\[{latex(answer.steps())}\] \[{latex(table)}\] \includegraphics{{figure}}\end{{document}}",
        file=page,
    )
