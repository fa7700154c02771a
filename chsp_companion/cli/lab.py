"""Open the course in JupyterLab."""

import sys
from argparse import ArgumentParser, Namespace

from ..course.folder import START_PAGE, course_folder, start_page


def add_options(parser: ArgumentParser) -> None:
    parser.usage = "chsp lab [FOLDER for your copy] [--student] [--port N] [--ip ADDRESS] [more for Jupyter]"
    parser.add_argument(
        "--student", action="store_true", help="the edition with no outputs, answers or solutions"
    )


def run(options: Namespace) -> None:
    from jupyter_server.serverapp import aliases, flags
    from jupyterlab.labapp import LabApp
    from traitlets.config.loader import KVArgParseConfigLoader

    # Jupyter knows that in `--browser firefox mine`, only the last word can be the folder.
    reader = KVArgParseConfigLoader(options.rest, aliases | LabApp.aliases, flags | LabApp.flags)
    reader.load_config()
    if folder := next(iter(reader.extra_args), None):
        options.rest.remove(folder)
    course = course_folder(folder, options.student)
    page = start_page(course)
    print(f"The course is in {(course / page).parent}", file=sys.stderr, flush=True)
    if page != START_PAGE:
        print(f"Your notebooks of the earlier edition are untouched in {course}", file=sys.stderr, flush=True)
    words = [f"--ServerApp.root_dir={course}", f"--LabApp.default_url=/lab/tree/{page}", *options.rest]
    if not any("gateway" in word.lower() or "connection_class" in word for word in words):
        words.append(f"--ServerApp.kernel_websocket_connection_class={__package__}.connection.Prompt")
    LabApp.launch_instance(["--allow-root", *words])  # or Jupyter would refuse to start in many containers
