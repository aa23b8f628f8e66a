"""Runs JupyterLab with neurolab's reports in its export menu, and pictures in the notebooks that it saves.

The work is the neurolab command's. Its path and the server's token come on standard input, as JSON:
any process can read another's arguments, and every cell would inherit a variable.
"""

from __future__ import annotations

import asyncio
import contextlib
import json
import mimetypes
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler, path_regex
from jupyter_server.nbconvert.handlers import NbconvertFileHandler
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from jupyter_server.utils import ensure_async, url_path_join
from jupyterlab.labapp import LabApp
from tornado import web

# The command's name for each format, by JupyterLab's.
FORMATS = {"html": "html", "pdf": "pdf", "markdown": "md"}

settings: dict[str, str] = {}


class CommandError(Exception):
    """What the command said as it failed."""


async def neurolab(*arguments: str, given: bytes = b"", folder: str | None = None) -> tuple[bytes, str]:
    """Return the command's output and its warnings."""
    pipe = asyncio.subprocess.PIPE
    try:
        process = await asyncio.create_subprocess_exec(
            settings["command"], "lab", *arguments, stdin=pipe, stdout=pipe, stderr=pipe, cwd=folder
        )
    except OSError as error:
        raise CommandError(f"neurolab cannot be started: {error}") from error
    with contextlib.suppress(OSError):  # it may have ended already
        os.setpriority(os.PRIO_PROCESS, process.pid, 10)  # a cell that is running comes first
    output, said = await process.communicate(given)
    if process.returncode != 0:
        raise CommandError(said.decode(errors="replace").strip())
    return output, said.decode(errors="replace").strip()


def tell(text: str) -> None:
    """Write to the terminal that neurolab open runs in, which is not where the server logs."""
    if text:
        print(text, flush=True)


def displays(notebook: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the outputs that can hold a figure."""
    return [output for cell in notebook.get("cells", []) for output in cell.get("outputs", []) if "data" in output]


class Contents(AsyncLargeFileManager):
    """Saves each figure with its picture. Nothing that goes wrong with that stops a save."""

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        notebook = model.get("content")
        if model.get("type") == "notebook" and isinstance(notebook, dict) and displays(notebook):
            try:
                changed, warnings = await neurolab("save", given=json.dumps(notebook).encode())
                tell(warnings)
                for output, other in zip(displays(notebook), displays(json.loads(changed))):
                    output["data"] = other["data"]
            except (CommandError, ValueError) as error:
                tell(f"warning: {path} is saved with no pictures: {error}")
        return await super().save(model, path)  # type: ignore[no-untyped-call]


class Menu(APIHandler):
    """Lists the formats of File > Save and Export Notebook As. Most of the stock ones need pandoc or LaTeX."""

    auth_resource = "nbconvert"

    @web.authenticated
    @authorized
    def get(self) -> None:
        types = {"html": "text/html", "pdf": "application/pdf", "markdown": "text/markdown"}
        self.finish(json.dumps({name: {"output_mimetype": mime} for name, mime in types.items()}))


class Export(NbconvertFileHandler):
    """Sends a report of a notebook's saved outputs."""

    @web.authenticated
    @authorized
    async def get(self, format: str, path: str) -> None:
        if self.get_argument("sanitize_html", "false").lower() == "true":
            await ensure_async(super().get(format, path))  # a report keeps its outputs' scripts
            return
        self.check_xsrf_cookie()
        contents = self.contents_manager
        assert isinstance(contents, Contents)
        # This refuses what is missing, hidden or outside the server's folder.
        await contents.get(path, content=False, type="notebook")  # type: ignore[no-untyped-call]
        beside, name = os.path.split(os.path.join(contents.root_dir, path.strip("/")))
        with tempfile.TemporaryDirectory(prefix="neurolab-export-") as folder:
            try:
                made, warnings = await neurolab("export", "--", FORMATS[format], name, folder, folder=beside)
            except CommandError as error:
                self.set_status(500)
                self.set_header("Content-Type", "text/plain; charset=utf-8")
                await self.finish(f"The report could not be made.\n\n{error}\n")
                return
            tell(warnings)
            report = Path(os.fsdecode(made.removesuffix(b"\n")))
            body = report.read_bytes()
        if self.get_argument("download", "false").lower() == "true" or report.suffix == ".zip":
            self.set_attachment_header(report.name)
        mime = mimetypes.guess_type("report" + report.suffix)[0] or "text/markdown"
        self.set_header("Content-Type", mime + ("; charset=utf-8" if mime.startswith("text/") else ""))
        self.set_header("Cache-Control", "no-store")
        await self.finish(body)


def main() -> None:
    settings.update(json.load(sys.stdin))
    ours = [f"--IdentityProvider.token={settings['token']}", "--ServerApp.contents_manager_class=__main__.Contents"]
    server = LabApp.initialize_server(argv=[*sys.argv[1:], *ours])
    routes = [("/api/nbconvert", Menu), (f"/nbconvert/(?P<format>{'|'.join(FORMATS)}){path_regex}", Export)]
    server.web_app.add_handlers(".*$", [(url_path_join(server.base_url, route), handler) for route, handler in routes])
    server.start()


if __name__ == "__main__":
    main()
