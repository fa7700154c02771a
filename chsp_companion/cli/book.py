"""Build the course and its slides as a static site, which needs no install and no network."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from chsp_lib.line import InputError, whole


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", nargs="?", default="site", help="where to put the site")
    parser.add_argument(
        "--still", action="store_true", help="be quick: show a picture in place of each widget"
    )
    parser.add_argument("--serve", action="store_true", help="serve it; build it only if it is not there")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets your network read it too")
    parser.add_argument("--port", type=int, default=8000)


def run(options: Namespace) -> None:
    from ..classroom.book import build_book

    folder, port = Path(options.folder).expanduser(), whole(options.port, "the port", 0, 65535)
    if not (options.serve and (folder / "_static" / "course.js").exists()):
        first = build_book(folder, options.still, partial(print, file=sys.stderr, flush=True))
    if options.serve:
        _serve(folder, options.host, port)
    else:
        print(f"Open {first}, or run chsp book --serve on that folder, so that its exercises run too")


def _serve(folder: Path, host: str, port: int) -> None:
    from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

    try:
        server = ThreadingHTTPServer((host, port), partial(SimpleHTTPRequestHandler, directory=folder))
    except OSError as error:
        raise InputError(
            f"cannot serve at {host}, port {port}: {error.strerror}; try another --port"
        ) from None
    print(f"Open http://{host}:{server.server_port}/ and press Ctrl-C here to stop", flush=True)
    with server:
        server.serve_forever()
