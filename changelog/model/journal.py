"""A record of the pipeline's decisions, for warnings and for `changelog explain`."""


class Journal:
    def __init__(self, watched: str | None = None) -> None:
        self.watched = watched
        """The id of the one commit whose every step is noted."""
        self.steps: list[tuple[str, str]] = []
        self.unparsable: list[tuple[str, str]] = []
        """The id and subject of each commit that was dropped for not being conventional."""
        self.internal: list[tuple[str, str]] = []
        """The same for each commit that its files show to be of no concern to users."""

    def note(self, commit_id: str, topic: str, decision: str) -> None:
        if commit_id == self.watched:
            self.steps.append((topic, decision))

    def dropped(self, commit_id: str, reason: str) -> None:
        self.note(commit_id, "dropped", reason)
