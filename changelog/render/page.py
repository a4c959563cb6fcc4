"""The notes as one self-contained web page."""

import re
from html import escape

from markdown_it import MarkdownIt

from changelog.config.presets import built_in_folder
from changelog.render.controls import without_controls

_SAFE_LINK = re.compile(r"(?i)https?://|mailto:|#|[\w./-]+\Z")


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(_SAFE_LINK.match(url))


def without_template_comments(markdown: str) -> str:
    """Remove the comments with which templates order their headings and sign their work."""
    markdown = re.sub(r"(?m)^(#{1,6} +)<!-- ?\w+ ?-->", r"\1", markdown)
    return re.sub(r"(?m)^<!--.*-->\r?$", "", markdown)


def render_page(markdown: str, title: str) -> str:
    """Return the notes as HTML, with raw HTML as text, no images, and a policy that forbids scripts."""
    parser = _Markdown("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("image")
    content: str = parser.render(without_template_comments(without_controls(markdown)))
    above, _, below = (built_in_folder() / "preview.html").read_text(encoding="utf-8").partition("$content")
    # An entity such as `&#x202e;` only now is a character.
    return without_controls(above.replace("$title", escape(title)) + content) + below
