"""Systems from the literature on algebraic solutions."""

ONE = "(1,2,3)x + (3,5,6)y = (7,19,33); (4,5,7)x + (1,2,3)y = (6,16,33)"
NONE = "(1,2,3)x = (5,6,7)"
# These three are benchmarks of Malkawi, Elsayed, Kamalov, Hussein and Adnan (2026).
FIVE = "(-3,1,8)x + (-1,5,6)y = (-50,4,74); (3,3,5)x + (-1,3,4)y = (-32,0,48)"
FAMILY_AND_POINT = "(-4,-4,-3)x + (0,2,3)y = (-27,-14,12); (2,2,3)x + (-1,0,3)y = (-12,6,19)"
RANK_TWO = """(1,2,3)x + (2,3,4)y + (3,4,5)z = (8,34,82)
              (2,4,6)x + (4,6,8)y + (6,8,10)z = (16,68,164)
              (2,5,7)x + (3,6,8)y + (4,7,9)z = (12,70,166)"""
FAMILY = "x - y = (-3,-1,1); x + y = (1,3,5)"
TALL = "x - y = (0,1,2); x + 3y = (4,5,7); 2x + 2y = (4.5,6,8.5)"
DUAL = "x = -x/2 + (2,3,4)"
# Friedman, Ming and Kandel (1998).
STRONG = "x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)"
WEAK = "x1 + x2 - x3 = (r, 2 - r); x1 - 2x2 + x3 = (2 + r, 3); 2x1 + x2 + 3x3 = (-2, -1 - r)"
