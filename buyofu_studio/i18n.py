"""The one door through which text reaches a user, in the window and outside it."""


def tr(template: str, /, **values: object) -> str:
    """The message `template` with its `{named}` places filled. Pass a literal, so that tools find it."""
    return template.format(**values) if values else template


def translatable(template: str) -> str:
    """Mark a literal in a table; it goes through `tr` when it is shown."""
    return template
