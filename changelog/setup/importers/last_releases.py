"""Adding to an imported configuration the places that the old tool's scripts, or people, wrote the version to."""

import tempfile
from contextlib import suppress
from pathlib import Path

from changelog.config import Selection
from changelog.config.load import load_config
from changelog.pipeline.build import open_pipeline
from changelog.setup.importers.common import Draft, Project
from changelog.setup.learned_files import latest_releases, learn_version_files
from changelog.support.errors import ChangelogError
from changelog.support.quiet import without_warnings


def add_learned_files(draft: Draft, project: Project) -> None:
    """Add nothing if the history cannot be read."""
    with suppress(ChangelogError), without_warnings(), tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "cliff.toml")
        path.write_text(draft.text(project.tool), "utf-8")
        config = load_config(path, workdir=project.folder, overrides={"remote.offline": True}, run_commands=False)
        with open_pipeline(config, Selection()) as pipeline:
            learned = learn_version_files(latest_releases(pipeline), pipeline)
        for package, entries in zip(draft.packages, learned, strict=False):
            package["version_files"] = [*package["version_files"], *entries]
        if not draft.packages and learned[0]:
            if draft.get("release.version_files") is None:
                draft.set("release.manifests", True)
            draft.append("release.version_files", *learned[0])
