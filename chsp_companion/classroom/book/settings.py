"""Sphinx's configuration, for the pages and for the slides."""

from .links import LECTURE

_EXTENSIONS = ["myst_nb", "chsp_companion.classroom.book.mathml"]
_STYLES = ["player.css", "book.css"]
_SCRIPTS = ["player.js", "book.js"]
_BOTH: dict[str, object] = {
    "project": "Scheduling one hoist",
    "author": "",
    "html_math_renderer": "mathml",
    "html_copy_source": False,
    "html_use_index": False,
    "html_show_copyright": False,
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "smartquotes": False,
    "nb_execution_mode": "off",
    "nb_render_markdown_format": "myst",
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
    "exclude_patterns": ["_trees"],
}

BOOK = _BOTH | {
    "extensions": [*_EXTENSIONS, "chsp_companion.classroom.book.searching", "sphinx.ext.githubpages"],
    "html_title": "Scheduling one hoist",
    "html_theme": "sphinx_book_theme",
    "html_context": {"default_mode": "auto"},
    "html_css_files": _STYLES,
    "html_js_files": [*_SCRIPTS, "paper.js", "search.js"],
    "html_theme_options": {
        "use_download_button": False,
        "use_fullscreen_button": False,
        "home_page_in_toc": True,
        "footer_content_items": [],
        "navbar_persistent": [],  # or there are two search boxes
    },
}

SLIDES = _BOTH | {
    "extensions": [*_EXTENSIONS, "sphinx_revealjs"],
    "root_doc": LECTURE,
    "nb_mime_priority_overrides": [
        ("revealjs", kind, rank)
        for rank, kind in enumerate(["text/html", "image/png", "text/markdown", "text/plain"])
    ],
    "revealjs_style_theme": "white",
    "revealjs_css_files": [*_STYLES, "slides.css"],
    "revealjs_js_files": [*_SCRIPTS, "slides.js"],
    "revealjs_script_plugins": [{"name": "RevealNotes", "src": "revealjs/plugin/notes/notes.js"}],
    "revealjs_script_conf": {
        "width": 1280,
        "height": 720,
        "margin": 0.05,
        "center": False,
        "hash": True,
        "slideNumber": "c/t",
        "transition": "none",
    },
}
