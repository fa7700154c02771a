"""The paper as an index: any equation, table, figure or section, with our code, lessons and claims on it."""

from .contents import contents
from .pages import Page, as_text, look_up
from .references import search
