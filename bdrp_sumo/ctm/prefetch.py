"""Ask the processor early for what the model reads next. A large city's forecast otherwise mostly waits for memory."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from bdrp_sumo.compiled import hot_kernel
from bdrp_sumo.ctm.state import State

_CACHE_LINE = 64


def _emit_fetch(_: Any, record: Any) -> Any:
    """A hint only: it reads and changes nothing."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        word = cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        prefetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in (*range(0, record.size, _CACHE_LINE), record.size - 1):
            address = builder.gep(builder.bitcast(args[0], cgutils.voidptr_t), [word(offset)])
            builder.call(prefetch, [address, word(0), word(3), word(1)])  # To read, to keep, and it is data.
        return context.get_dummy_value()

    return types.void(record), generate


_fetch: Any = intrinsic(_emit_fetch)


@hot_kernel
def prefetch_due(state: State, first: int) -> None:
    """Of three cells that are due in a row: the first's gate, the second's head, and the third itself."""
    cells, cars = state.roads.cells, state.cars
    if cells[first].head >= 0 and cars[cells[first].head].gate >= 0:
        _fetch(state.roads.gates[cars[cells[first].head].gate])
    second = cells[first].next_due
    if second >= 0 and cells[second].head >= 0:
        _fetch(cars[cells[second].head])
    if second >= 0 and cells[second].next_due >= 0:
        _fetch(cells[cells[second].next_due])
