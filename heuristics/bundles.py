"""Named tuples that kernels hand to each other by address.

Numba passes a tuple of arrays word by word. With the hundreds of words in a shop, that makes each
call slow, and compiling very slow.
"""

from collections.abc import Mapping
from typing import Any, TypeVar
from zlib import crc32

from numba import typeof, types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, models, register_model, typeof_impl, unbox

Kind = TypeVar("Kind", bound=type)


def bundle(kind: Kind) -> Kind:
    """Kernels can read its fields, but cannot make one.

    A subclass may list `CONSTANTS`: fields whose values are known when a kernel is compiled.
    """

    @typeof_impl.register(kind)  # type: ignore[untyped-decorator]
    def bundle_type(value: Any, _: object) -> Any:
        return _Bundle(types.NamedTuple([typeof(field) for field in value], type(value)))

    return kind


class _Bundle(types.Type):  # type: ignore[misc]
    def __init__(self, fields: Any) -> None:
        self.fields = fields
        super().__init__(f"bundle({fields})")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return self.fields.instance_class.__name__, (crc32(self.name.encode()),)


@register_model(_Bundle)
class _Address(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Bundle) -> None:
        super().__init__(manager, kind, manager.lookup(kind.fields).get_value_type().as_pointer())


@unbox(_Bundle)  # type: ignore[untyped-decorator]
def _from_python(kind: _Bundle, value: Any, unboxer: Any) -> Any:
    fields = unboxer.unbox(kind.fields, value)
    address = cgutils.alloca_once_value(unboxer.builder, fields.value)
    return NativeValue(address, fields.is_error, fields.cleanup)


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = _Bundle

    def generic_resolve(self, kind: _Bundle, name: str) -> Any:
        return dict(zip(kind.fields.fields, kind.fields, strict=True)).get(name)


@lower_getattr_generic(_Bundle)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, kind: _Bundle, address: Any, name: str) -> Any:
    place = kind.fields.fields.index(name)
    constants: Mapping[str, object] = getattr(kind.fields.instance_class, "CONSTANTS", {})
    if name in constants:
        return context.get_constant_generic(builder, kind.fields[place], constants[name])
    return builder.load(cgutils.gep_inbounds(builder, address, 0, place))
