"""`python surface.py FOLDER` prints the public names of the release in that folder, with their parameters.

It imports nothing of the tests, so that it can run on an earlier release.
"""

import ast
import inspect
import json
import sys
from importlib import import_module
from pathlib import Path


def _defined(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            for target in getattr(node, "targets", None) or [node.target]:
                yield from (
                    (name.id, node) for name in getattr(target, "elts", [target]) if hasattr(name, "id")
                )


def names(root):
    """Each as `module:name` or `module:Class.member`."""
    for package in [*root.glob("*/etcs_*"), *root.glob("services/*/etcs_*")]:
        for path in package.rglob("*.py"):
            module = ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(
                ".__init__"
            )
            if "._" in module or "_pb2" in module:
                continue
            yield from (f"{module}:{name}" for name in getattr(import_module(module), "__all__", ()))
            for name, node in _defined(ast.parse(path.read_bytes()).body):
                if not name.startswith("_"):
                    yield f"{module}:{name}"
                    members = _defined(node.body) if isinstance(node, ast.ClassDef) else ()
                    methods = (member for member, how in members if not isinstance(how, ast.AnnAssign))
                    yield from (
                        f"{module}:{name}.{member}" for member in methods if not member.startswith("_")
                    )


def describe(name):
    """None if there is no such name, and else its parameters as (name, kind, required)."""
    module, _, path = name.partition(":")
    try:
        found = import_module(module)
        for part in path.split("."):
            found = getattr(found, part)
    except (ImportError, AttributeError):
        return None
    if inspect.isclass(found) and getattr(found, "__pydantic_complete__", True) is False:
        found.model_rebuild(
            raise_errors=False
        )  # Otherwise a model has a signature only once it has been used.
    try:
        parameters = inspect.signature(found).parameters.values()
    except (TypeError, ValueError):
        return []
    return [(one.name, one.kind.name, one.default is one.empty) for one in parameters]


if __name__ == "__main__":
    json.dump({name: describe(name) for name in names(Path(sys.argv[1]))}, sys.stdout)
