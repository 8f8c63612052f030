"""All that we use of mpmath's raw numbers, which take their precision as an argument.

These names are not public, and releases move them. So only this file imports them, from their own modules.
"""

from mpmath.libmp.libelefun import mpf_asin, mpf_asinh, mpf_atan
from mpmath.libmp.libhyper import mpf_erf
from mpmath.libmp.libmpf import (
    dps_to_prec,
    finf,
    fnan,
    fninf,
    fnone,
    fone,
    from_float,
    from_int,
    from_man_exp,
    from_rational,
    fzero,
    mpf_abs,
    mpf_add,
    mpf_div,
    mpf_ge,
    mpf_gt,
    mpf_le,
    mpf_lt,
    mpf_mul,
    mpf_neg,
    mpf_shift,
    mpf_sign,
    mpf_sub,
    prec_to_dps,
    repr_dps,
    to_float,
    to_int,
    to_rational,
    to_str,
)
from mpmath.libmp.libmpi import (
    mpi_abs,
    mpi_add,
    mpi_cos,
    mpi_delta,
    mpi_div,
    mpi_exp,
    mpi_gamma,
    mpi_log,
    mpi_mid,
    mpi_mul,
    mpi_neg,
    mpi_pi,
    mpi_pos,
    mpi_pow_int,
    mpi_sin,
    mpi_sqrt,
    mpi_sub,
)
