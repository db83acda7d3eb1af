"""Hand named tuples of arrays from Python to kernels by their address.

Numba passes a tuple as all its numbers, seven or more for each array. The model's state makes about 150 arguments in
every call, and writing and optimising those would be half of all compiling.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.datamodel import models
from numba.core.extending import NativeValue, infer_getattr, lower_getattr_generic, register_model, unbox
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate


class _Reference(types.Type):
    """A kernel can read its fields by name, and pass it on."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"{target.instance_class.__name__}&")

    @property
    def key(self) -> Any:
        return self.target

    def __hash__(self) -> int:
        return hash(self.name)  # Numba asks very often, and the hash of `key` goes through every field.


def by_reference(kind: Any) -> Any:
    """The type with which a kernel is compiled, for an argument of this type."""
    return _Reference(kind) if isinstance(kind, types.NamedTuple) and _holds_arrays(kind) else kind


def _holds_arrays(kind: Any) -> bool:
    return any(map(_holds_arrays, kind)) if isinstance(kind, types.BaseTuple) else isinstance(kind, types.Array)


def mark_references(module: Any, target_data: Any) -> None:
    """Tell LLVM that nothing writes to the tuples, so that it reads their fields once, ahead of a loop."""
    for function in module.functions:
        for argument in () if function.is_declaration else function.args:
            fields = getattr(argument.type, "pointee", None)
            if isinstance(fields, _Fields):
                argument.add_attribute("noalias")
                argument.attributes.align = fields.get_abi_alignment(target_data)
                argument.attributes.dereferenceable = fields.get_abi_size(target_data)


class _Fields(ir.LiteralStructType):
    """The memory that a reference points to."""


@register_model(_Reference)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        fields = _Fields(manager.lookup(kind.target).get_value_type().elements)
        super().__init__(manager, kind, fields.as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        fields = dict(zip(kind.target.fields, kind.target, strict=True))
        return by_reference(fields.get(name))


@lower_getattr_generic(_Reference)
def _read_field(context: Any, builder: Any, kind: _Reference, value: Any, name: str) -> Any:
    index = kind.target.fields.index(name)
    field = by_reference(kind.target[index])
    address = cgutils.gep_inbounds(builder, value, 0, index)
    if isinstance(field, _Reference):
        return address
    return impl_ret_borrowed(context, builder, field, builder.load(address))


@unbox(_Reference)
def _from_python(kind: _Reference, value: Any, call: Any) -> Any:
    """The tuple lies on the wrapper's stack, and so outlasts the kernel."""
    native = call.unbox(kind.target, value)
    address = cgutils.alloca_once_value(call.builder, native.value)

    def release() -> None:
        if native.cleanup:
            native.cleanup()
        if call.context.enable_nrt:
            call.context.nrt.decref(call.builder, kind.target, native.value)

    return NativeValue(address, is_error=native.is_error, cleanup=release)
