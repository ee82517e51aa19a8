"""The manual as web pages. It keeps the repository's layout, so its links work as they are."""

import html
import re
from functools import cache
from pathlib import Path

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from markdown_it import MarkdownIt

from service.catalogue import as_markdown
from service.http.assets import Asset, asset_at, files_in

_BESIDE_THE_CODE = Path(__file__).parents[2]
_INSTALLED = _BESIDE_THE_CODE / "scriplab_manual"
_PARTS = ("README.md", "CONTRIBUTING.md", "docs/*", "examples/*", "openapi/*")
# Addresses that a release has served, and where their subjects are now.
_MOVED = {
    "docs/ledger-guide.md": "docs/time-bank.md#if-members-can-run-out-of-hours",
    "docs/network-guide.md": "docs/tracker.md",
    "docs/tuning.md": "docs/network-simulation.md#tune-for-a-goal-of-your-own",
    "docs/what-ifs.md": "docs/guide.md#what-ifs",
    "examples/design_network.py": "docs/tracker.md",
    "examples/weekly_check.py": "docs/steering.md#from-a-back-end",
}
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="{home}workbench/styles/theme.css">
<link rel="stylesheet" href="{home}workbench/styles/manual.css">
<nav aria-label="scriplab"><a href="{home}">Workbench</a>
<a href="{home}manual/README.md#manual">Contents</a> <a href="{home}docs">API</a>
<a href="{home}manual/docs/notices.md">Notices</a></nav>
<main>{body}</main>
</html>
"""


def add_manual(app: FastAPI) -> None:
    is_a_clone = (_BESIDE_THE_CODE / "pyproject.toml").exists()
    files = files_in(_BESIDE_THE_CODE if is_a_clone else _INSTALLED, *_PARTS)

    def send(request: Request) -> Response:
        name = request.path_params["name"] or "README.md"
        if name in _MOVED:  # Relative, so that it holds under a proxy's prefix.
            return RedirectResponse("../" * name.count("/") + _MOVED[name], 301)
        if (path := files.get(name)) is None:
            raise HTTPException(404)
        file = asset_at(path)
        if path.suffix == ".xlsx":  # A browser would show it as text.
            file = file._replace(media_type=_WORKBOOK)
        page = _page(name, file.content) if path.suffix == ".md" else file
        return page.response_to(request)

    app.add_route("/manual/{name:path}", send, include_in_schema=False)


@cache
def _page(name: str, text: bytes) -> Asset:
    if name == "docs/notices.md":  # Its tables come from the templates, so they cannot go stale.
        text += f"\n{as_markdown()}".encode()
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens, headings = markdown.parse(text.decode()), []
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            headings.append(heading := tokens[index + 1].content)
            token.attrSet("id", re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-"))
        elif token.type == "table_open":
            token.attrSet("tabindex", "0")  # so that a keyboard can scroll it
    body = markdown.renderer.render(tokens, markdown.options, {})
    home = "../" * (name.count("/") + 1)
    page = _PAGE.format(title=html.escape(headings[0]), home=home, body=body)
    return Asset.of(page.encode(), "text/html")
