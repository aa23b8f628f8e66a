"""Validates notebooks with nbformat, or runs them with nbclient."""

import argparse
import json
from pathlib import Path

import nbclient
import nbformat


def validate(path: Path, clean: bool) -> None:
    notebook = json.loads(path.read_text())
    assert (notebook["nbformat"], notebook["nbformat_minor"]) == (4, 5), path
    assert notebook["metadata"]["kernelspec"]["name"] == "gonb", path
    assert len({cell["id"] for cell in notebook["cells"]}) == len(notebook["cells"]), path
    assert not (clean and any(cell.get("outputs") for cell in notebook["cells"])), path
    nbformat.validate(notebook)


def execute(path: Path) -> None:
    notebook = nbclient.NotebookClient(nbformat.read(path, 4), timeout=300).execute()
    nbformat.validate(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("<figure" in o.get("data", {}).get("text/html", "") for o in outputs) >= 10
    assert not [o for o in outputs if o.get("name") == "stderr"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["validate", "execute"])
    parser.add_argument("--clean", action="store_true", help="refuse saved outputs")
    parser.add_argument("paths", nargs="+", type=Path)
    args = parser.parse_intermixed_args()
    for path in args.paths:
        if args.action == "validate":
            validate(path, args.clean)
        else:
            execute(path)


if __name__ == "__main__":
    main()
