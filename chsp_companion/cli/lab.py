"""Open the course in JupyterLab."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from ..course.folder import START_PAGE, course_folder, start_page


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", metavar="FOLDER", help="where to keep your copy; other options go to JupyterLab"
    )
    parser.add_argument(
        "--student", action="store_true", help="the edition with no outputs, answers or solutions"
    )
    parser.add_argument("--port", help="the port to serve on")
    parser.add_argument("--ip", help="the address to listen on")


def run(options: Namespace) -> None:
    from jupyterlab.labapp import LabApp

    given = {"port": options.port, "ip": options.ip}
    course = course_folder(options.folder, options.student)
    page = start_page(course)
    print(f"The course is in {(course / page).parent}", file=sys.stderr, flush=True)
    if page != START_PAGE:
        print(f"Your notebooks of the earlier edition are untouched in {course}", file=sys.stderr, flush=True)
    words = [f"--ServerApp.root_dir={course}", f"--LabApp.default_url=/lab/tree/{page}"]
    words += [f"--{name}={value}" for name, value in given.items() if value] + options.rest
    if not any("gateway" in word.lower() or "connection_class" in word for word in words):
        words.append(f"--ServerApp.kernel_websocket_connection_class={__package__}.connection.Prompt")
    # Without this, Jupyter would refuse to start in many containers.
    LabApp.launch_instance(["--allow-root", *words] if "--allow-root" not in words else words)


def with_values_attached(words: Sequence[str]) -> list[str]:
    """Write `--browser firefox` as `--browser=firefox`, lest firefox be taken for the folder."""
    joined: list[str] = []
    for word in words:
        if joined and not word.startswith("-") and _takes_a_value(joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _takes_a_value(word: str) -> bool:
    if not word.startswith("-") or "=" in word or word in ("--", "-h", "--help", "--student"):
        return False
    from jupyterlab.labapp import LabApp

    return word.lstrip("-") not in LabApp.flags
