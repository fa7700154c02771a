"""Open the course in JupyterLab."""

import sys
from argparse import ArgumentParser, Namespace

from ..course.folder import START_PAGE, course_folder, start_page


def add_options(parser: ArgumentParser) -> None:
    parser.usage = "chsp lab [FOLDER for your copy] [--student] [options of JupyterLab]"
    parser.add_argument(
        "--student", action="store_true", help="the edition with no outputs, answers or solutions"
    )
    parser.add_argument("--port", help="the port to serve on")
    parser.add_argument("--ip", help="the address to listen on")


def run(options: Namespace) -> None:
    from jupyterlab.labapp import LabApp
    from traitlets.config.loader import KVArgParseConfigLoader

    # Jupyter knows that in `--browser firefox mine`, only the last word can be the folder.
    reader = KVArgParseConfigLoader(options.rest, LabApp.aliases, LabApp.flags)
    reader.load_config()
    if folder := next(iter(reader.extra_args), None):
        options.rest.remove(folder)
    given = {"port": options.port, "ip": options.ip}
    course = course_folder(folder, options.student)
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
