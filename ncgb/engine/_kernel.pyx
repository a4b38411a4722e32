# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, auto_pickle=False
"""The compiled inner loops. `compiled_reducer.py` makes a reducer of them; see docs/architecture.md."""

cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_New, PyTuple_SET_ITEM
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t, uintptr_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memmove, memset

from flint import fmpq, fmpz

from .record import Step

include "kernel/memory.pxi"
include "kernel/integers.pxi"
include "kernel/numbers.pxi"
include "kernel/words.pxi"
include "kernel/rows.pxi"
include "kernel/text.pxi"
include "kernel/automaton.pxi"
include "kernel/basis.pxi"
include "kernel/critical.pxi"
include "kernel/frontier.pxi"
include "kernel/postponed.pxi"
include "kernel/short_terms.pxi"
include "kernel/single.pxi"
include "kernel/sweep.pxi"
include "kernel/hermite_lanes.pxi"
include "kernel/polynomials.pxi"
include "kernel/matrix.pxi"
include "kernel/echelon.pxi"
include "kernel/packing.pxi"
