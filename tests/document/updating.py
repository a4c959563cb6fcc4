"""What the tests of `update` share."""

SITE = "https://github.com/acme/loom"
REMOTE = f"git remote add origin {SITE}.git"


def updated(repo, *flags, name="CHANGELOG.md", **options):
    """Update twice: the second run must find nothing to do."""
    repo.output("update", *flags, **options)
    assert repo.output("update", "--check", *flags, **options) == ""
    return repo.read(name)


def edit(repo, old, new, name="CHANGELOG.md"):
    assert old in repo.read(name)
    repo.write(name, repo.read(name).replace(old, new))
