"""A project that is ready for v1.3.0, and ways to watch and to hinder its release."""

from harness import Repo

MANIFEST = '{\n  "name": "tiles",\n  "version": "%s"\n}\n'


def ready(repo):
    repo.git("add", repo.write("package.json", MANIFEST % "1.2.0"))
    return repo.history("feat: serve tiles [v1.2.0]", "feat: add zoom")


def with_hub(repo):
    """Give the repository an origin, and return that."""
    path = repo.path.parent / "hub"
    repo.git("clone", "--bare", ".", path)
    repo.git("remote", "add", "origin", path)
    repo.git("fetch", "origin")
    return Repo(path, existing=True)


def hook(repo, name, script):
    folder = "hooks" if (repo.path / "hooks").is_dir() else ".git/hooks"
    path = repo.write(f"{folder}/{name}", f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def state(repo):
    """The files, the index, the branch and the tags."""
    paths = [path for path in repo.path.rglob("*") if ".git" not in path.parts]
    files = {path: (path.is_file() and path.read_bytes(), path.stat().st_mode) for path in paths}
    return files, repo.git("ls-files", "--stage"), repo.git("status", "--porcelain"), repo.git("show-ref", "--head")


def committed_files(repo):
    return repo.git("show", "--name-only", "--format=").split("\n")
