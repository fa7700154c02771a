"""The course as a static site, with its widgets computed ahead. It needs the extra `book`."""

from .site import build_book
