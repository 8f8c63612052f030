"""A crisp, square, nonsingular A: the method of the paper."""

from .method import Parallelepiped, Square
