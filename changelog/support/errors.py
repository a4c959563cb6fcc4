"""The one exception that users see."""


class ChangelogError(Exception):
    """A fault in the input or the environment. The message names the cause and the cure."""
