"""Write problem sets in nbgrader's format, with a line of their own for each student."""

from argparse import ArgumentParser, Namespace


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="FOLDER", help="nbgrader's course folder, new or in use")


def run(options: Namespace) -> None:
    from ..classroom.homework.writing import write_course

    for text in write_course(options.folder):
        print(text)
