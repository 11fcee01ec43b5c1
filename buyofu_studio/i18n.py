"""The one door through which text reaches a user, in the window and outside it.

A message is its English wording. The files in `resources/translations/ja`, one for each package, map
them to Japanese.
"""

import json
import os
from functools import cache

from buyofu_studio.assets import resource

LANGUAGES = {"en": "English", "ja": "日本語"}
# In the environment, so that worker processes speak the window's language.
_VARIABLE = "BUYOFU_LANGUAGE"


def tr(template: str, /, **values: object) -> str:
    """The message `template` with its `{named}` places filled. Pass a literal, so that tools find it."""
    wording = _catalogue(language()).get(template, template)
    return wording.format(**values) if values else wording


def wordings(template: str) -> dict[str, str]:
    """A marked message in every language, for a file whose reader chooses."""
    return {code: _catalogue(code).get(template, template) for code in LANGUAGES}


def translatable(template: str) -> str:
    """Mark a literal in a table; it goes through `tr` when it is shown."""
    return template


def language() -> str:
    chosen = os.environ.get(_VARIABLE, "en")
    return chosen if chosen in LANGUAGES else "en"


def use_language(code: str) -> None:
    os.environ[_VARIABLE] = code


@cache
def _catalogue(code: str) -> dict[str, str]:
    parts = (json.loads(file.read_text("utf-8")) for file in resource("translations", code).glob("*.json"))
    return {message: wording for part in parts for message, wording in part.items()}
