"""What the tests of the sources share. Most run in this process, which spares them a start-up each."""

import json
import logging
import os
from contextlib import chdir

from changelog import Selection, load_config
from changelog.pipeline.build import open_pipeline
from changelog.pipeline.saved_context import dump_context

EVERY_COMMIT = {"git.conventional_commits": False, "git.filter_unconventional": False, "git.commit_parsers": []}


class Run(logging.Handler):
    """The context that these keys give, as templates see it, and the warnings on the way."""

    def __init__(self, folder, keys, **selection):
        super().__init__(logging.WARNING)
        self.warnings = ""
        logging.getLogger("changelog").addHandler(self)
        try:
            with chdir(os.fspath(getattr(folder, "path", folder))):
                config, selected = load_config("cliff", overrides=EVERY_COMMIT | keys), Selection(**selection)
                with open_pipeline(config, selected) as pipeline:
                    self.releases = json.loads(dump_context(pipeline.build(selected).releases))
        finally:
            logging.getLogger("changelog").removeHandler(self)
        self.commits = {commit["message"]: commit for release in self.releases for commit in release["commits"]}

    def emit(self, record):
        self.warnings += record.getMessage() + "\n"

    @property
    def outline(self):
        return {release["version"]: [commit["message"] for commit in release["commits"]] for release in self.releases}

    def review(self, subject):
        [commit] = [commit for message, commit in self.commits.items() if message.split("\n")[0] == subject]
        return commit.get("remote")

    def field(self, name):
        """Of each commit that has a review, by subject."""
        return {text.split("\n")[0]: each["remote"][name] for text, each in self.commits.items() if "remote" in each}


def votes(people):
    return [(vote["name"], vote["label"], vote["value"]) for vote in people]


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)
