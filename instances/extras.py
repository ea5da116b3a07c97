"""Libraries that only some verbs need, and that an extra installs."""

from importlib.util import find_spec

from .errors import InputError


def require_extra(extra: str, *modules: str) -> None:
    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise InputError(
            f"this needs {', '.join(missing)}, from the extra {extra!r}: "
            f'run pip install ".[{extra}]" in Shopwright\'s source folder'
        )
