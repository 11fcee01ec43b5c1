"""The manual's pages as files: where they are, what they are called, and which of them speak of a word."""

import re
from dataclasses import dataclass
from pathlib import Path

from buyofu_studio.assets import resource
from buyofu_studio.i18n import language
from buyofu_studio.notation.codes import caseless

CONTENTS, TUTORIAL = "README.md", "tutorial.md"
_LINK = re.compile(r"\[([^\]]*)\]\(([^)]*)\)")


@dataclass(frozen=True)
class Page:
    path: Path
    markdown: str

    @classmethod
    def at(cls, path: Path) -> "Page":
        return cls(path, path.read_text("utf-8"))

    @property
    def title(self) -> str:
        return self.markdown.partition("\n")[0].lstrip("# ")

    def mentions(self, words: str) -> bool:
        text = caseless(" ".join(_LINK.sub(r"\1", self.markdown).split()))
        return all(word in text for word in caseless(words).split())


def docs_folder() -> Path:
    """Among the resources of an installed package, and beside those of a checkout."""
    installed = resource("docs")
    return (installed if installed.is_dir() else resource().parent / "docs").resolve()


def guide_page(name: str) -> Path:
    """In the person's language, or in English where the page has not been translated."""
    english = docs_folder() / "guide" / name
    translated = english.parent / language() / name
    return translated if translated.is_file() else english


def guide() -> list[Page]:
    """The contents page, then the guide's pages in the order in which it lists them."""
    english = Page.at(docs_folder() / "guide" / CONTENTS)
    listed = [target for _, target in _LINK.findall(english.markdown) if re.fullmatch(r"[\w-]+\.md", target)]
    return [Page.at(guide_page(name)) for name in dict.fromkeys([CONTENTS, *listed])]


def anchor_of(heading: str) -> str:
    """What follows the "#" of a link to this heading, by the rule that Markdown sites use."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
