"""Fails if a Python file uses a name of qgis.PyQt that PyQt6 lacks, or an enum's value without its enum."""

import ast
import importlib
import sys
from pathlib import Path

nodes = list(ast.walk(ast.parse(Path(sys.argv[1]).read_text(encoding="utf-8"))))
names = {}
for node in nodes:
    if isinstance(node, ast.ImportFrom) and node.module.startswith("qgis.PyQt"):
        module = node.module.replace("qgis.PyQt", "PyQt6")
        for alias in node.names:
            names[alias.name] = (importlib.import_module(f"{module}.{alias.name}") if module == "PyQt6" else
                                 getattr(importlib.import_module(module), alias.name))
owners = {id(node.value) for node in nodes if isinstance(node, ast.Attribute)}
for node in nodes:
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        if node.value.id in names:
            getattr(names[node.value.id], node.attr)
        elif node.value.id.startswith("Qg") and node.attr.istitle() and "_" not in node.attr and id(node) not in owners:
            sys.exit(f"Line {node.lineno}: PyQt6 needs the enum's name before {node.attr}.")
print(f"PyQt6 has all that is used of {', '.join(names)}.")
