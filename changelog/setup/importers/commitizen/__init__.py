"""commitizen."""

import json
import re

from changelog.render.layouts.foreign_templates import reads_only
from changelog.setup.importers.commitizen.rules import carry_rules
from changelog.setup.importers.common import Draft, Project, Settings, Table
from changelog.setup.importers.common.headings import TITLE, UNDERLINED_TITLE
from changelog.setup.importers.common.own_templates import release_loop, with_blocks_trimmed
from changelog.setup.importers.common.patterns import is_pattern
from changelog.setup.importers.common.untagged import continue_from
from changelog.support.patterns import escaped

_PLACES = (
    *((name, "tool", "commitizen") for name in (".cz.toml", "cz.toml")),
    *((name, "commitizen") for name in (".cz.json", "cz.json", ".cz.yaml", "cz.yaml")),
    ("pyproject.toml", "tool", "commitizen"),
)
_VARIABLE = r"\$(\w+)|\$\{(\w+)\}"
_VERSION_IN_TAG = r"\$\{?version\}?|\$\{?major\}?\.\$\{?minor\}?\.\$\{?patch\}?(?:[.-]?\$\{?(?:pre|dev)release\}?)*"
_PROVIDERS: dict[str, list[str | Table]] = {
    "scm": [],
    "pep621": ["pyproject.toml"],
    "poetry": ["pyproject.toml"],
    "uv": ["pyproject.toml", "uv.lock"],
    "cargo": ["Cargo.toml", "Cargo.lock"],
    "npm": ["package.json", "package-lock.json", "npm-shrinkwrap.json"],
    "composer": [{"path": "composer.json", "key": "version"}],
}
# For each markup, the replacements that turn the Markdown template into it.
_MARKUPS = {
    "markdown": {},
    "asciidoc": {"## {{ v": "== {{ v", "### ": "=== ", "- {% if": "* {% if", "**": "*"},
    "textile": {"## {{ v": "h2. {{ v", "### ": "h3. ", "**": "*"},
    "restructuredtext": {
        f"## {TITLE}": UNDERLINED_TITLE,
        "commit_parsers_groups)": 'commit_parsers_groups, markup="rst")',
        "### {{ title }}": '{{ title }}\n{{ "-" * title | length }}',
    },
}
_SUFFIXES = {"adoc": "asciidoc", "textile": "textile", "rst": "restructuredtext"}
_ENTRY_FIELDS = ("version", "date", "changes", "scope", "message", "breaking", "sha1", "author", "author_email")


def find(project: Project) -> Settings | None:
    return project.settings(*_PLACES)


def carry_over(settings: Settings, project: Project) -> Draft:
    draft = Draft("commitizen")
    _carry_tags(settings, project, draft)
    if settings.text("version_scheme", settings.text("version_type")).startswith("semver"):
        draft.set("bump.scheme", "semver")
    draft.set("bump.breaking_always_bump_major", not settings.flag("major_version_zero"), default=True)
    output = settings.text("changelog_file", "CHANGELOG.md")
    draft.set_changelog_file(output)
    markup = settings.text("changelog_format", _SUFFIXES.get(output.rpartition(".")[2], "markdown"))
    if markup not in _MARKUPS:
        settings.leave_out("changelog_format")
    for old, new in _MARKUPS.get(markup, {}).items():
        draft.edit_body(old, new)
    _carry_template(settings, project, draft)
    carry_rules(settings, draft)
    ours = {"current_version": "{previous_version}", "new_version": "{version}"}
    if (message := settings.text("bump_message")) and not draft.set_commit_message(message, _VARIABLE, ours):
        settings.leave_out("bump_message")
    if settings.flag("annotated_tag") or "gpg_sign" in settings or "annotated_tag_message" in settings:
        draft.set("release.tag_type", "annotated")
    draft.set("release.version_files", _version_files(settings, project))
    draft.set("git.fold_prereleases", settings.flag("changelog_merge_prerelease"), default=False)
    # `cz bump --changelog` writes the changelog whatever this key says.
    updates_changelog = settings.flag("update_changelog_on_bump", True) or project.has(output)
    draft.set("release.update_changelog", updates_changelog, default=True)
    settings.ignore("changelog_incremental", "version")
    return draft


def _carry_tags(settings: Settings, project: Project, draft: Draft) -> None:
    formats = [settings.text("tag_format", "$version"), *settings.texts("legacy_tag_formats")]
    around = [re.split(_VERSION_IN_TAG, each, maxsplit=1) for each in formats]
    if any(len(parts) != 2 or "$" in "".join(parts) for parts in around):
        settings.leave_out("tag_format")
        settings.leave_out("legacy_tag_formats")
        return
    prefix, suffix = around[0]
    draft.set("bump.initial_tag", f"{prefix}0.1.0{suffix}", default="0.1.0")
    if not suffix:
        continue_from(_current_version(settings, project), prefix, draft, project)
    # commitizen reads a `v` as a part of the version.
    if any(parts not in (["", ""], ["v", ""]) for parts in around):
        patterns = [rf"^{escaped(start)}\d+\.\d+" + (f".*{escaped(end)}$" if end else "") for start, end in around]
        draft.set("git.tag_pattern", "|".join(patterns))
    # Tags that begin otherwise than the project's own are no releases anyway.
    if any(each.startswith(("$", "*", "v$", f"{prefix}$")) for each in settings.texts("ignored_tag_formats")):
        settings.leave_out("ignored_tag_formats")


def _current_version(settings: Settings, project: Project) -> str:
    """Return the version that the provider reads from a file. The tool raises that, and not the tag."""
    provider = settings.text("version_provider", "commitizen")
    if provider == "commitizen":
        return settings.text("version")
    for file in _PROVIDERS.get(provider, ())[:1]:
        return project.version_in(file if isinstance(file, str) else file["path"])
    return ""


def _carry_template(settings: Settings, project: Project, draft: Draft) -> None:
    name = settings.text("template", "CHANGELOG.md.j2")
    if "template" not in settings and not project.has(name):
        return
    if loop := release_loop(project.text(name), r"(\w+) in tree"):
        extras = settings.table("extras")
        lines = [f"{{% set {key} = {json.dumps(extras.get(key), default=str)} -%}}" for key in extras.names()]
        lines += [
            f'{{% set {loop[0][1]} = {{"version": version or "Unreleased",',
            '  "date": timestamp | date if version else "",',
            '  "changes": commits | commitizen_changes(commit_parsers_groups)} -%}',
        ]
        body = "\n".join([*lines, with_blocks_trimmed(loop[1]).strip("\n") + "\n\n"])
        if reads_only(body, _ENTRY_FIELDS):
            draft.set("changelog.body", body)
            return
    draft.left_out.append(f"the template {name}")


def _version_files(settings: Settings, project: Project) -> list[str | Table]:
    provider = settings.text("version_provider", "commitizen")
    files = [file for file in _PROVIDERS.get(provider, ()) if isinstance(file, dict) or project.has(file)]
    if provider == "commitizen" and "version" in settings:
        table = "tool.commitizen" if settings.source.endswith(".toml") else "commitizen"
        files.append({"path": settings.source, "key": f"{table}.version"})
    elif provider not in (*_PROVIDERS, "commitizen"):
        settings.leave_out("version_provider")
    for item in settings.texts("version_files"):
        path, _, lines = item.removeprefix("./").partition(":")
        if lines and not is_pattern(lines):
            settings.nested({item: True}, "version_files")
        else:
            # commitizen passes over a file that is missing or lacks the version.
            files.append({"path": path, **({"lines": lines} if lines else {}), "optional": True})
    return files
