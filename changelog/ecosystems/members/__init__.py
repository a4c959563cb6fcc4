"""The members of a workspace, as its own files list them. Each is an absolute folder, and the root is never one."""

from changelog.ecosystems.members.workspaces import cargo_members, npm_members, python_members

__all__ = ["cargo_members", "npm_members", "python_members"]
