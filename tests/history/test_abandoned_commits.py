from contextlib import closing

from changelog.config.schema import GitSection
from changelog.history.git import GitHistory


def test_a_commit_that_a_branch_or_a_tag_reaches_is_not_abandoned(repo):
    repo.history("feat: base", "git switch -c topic", "feat: aside", "git switch --detach main", "fix: built [v1.0.0]")
    repo.history("git switch main", "fix: tpyo", "git commit --amend -m 'fix: typo'")
    with closing(GitHistory(repo.path, GitSection())) as history:
        assert [revision.message for revision in history.abandoned()] == ["fix: tpyo"]
