"""semantic-release, with its official plugins."""

import re

from changelog.setup.importers.common import WHOLE_FILE, Draft, Project, Settings, Table
from changelog.setup.importers.common.conventional_changelog import (
    TypeSection,
    carry_links,
    preset_sections,
    read_sections,
    section_parsers,
)
from changelog.setup.importers.semantic_release.plugins import Plugins, version_files
from changelog.setup.importers.semantic_release.rules import bump_rules, carry_note_keywords

_SCRIPTS = (".js", ".ts", ".cjs", ".mjs")
_FILES = (
    *(name + suffix for name in (".releaserc", ".config/releaserc") for suffix in ("", ".json", ".yaml", ".yml")),
    *(name + suffix for name in (".releaserc", ".config/releaserc", "release.config") for suffix in _SCRIPTS),
)
_VARIABLES = {
    "nextRelease.version": "{version}",
    "nextRelease.gitTag": "{tag}",
    "nextRelease.name": "{tag}",
    "nextRelease.notes": "{notes}",
    "lastRelease.version": "{previous_version}",
    "lastRelease.gitTag": "{previous_tag}",
}


def find(project: Project) -> Settings | None:
    settings = project.settings(("package.json", "release"), *((name,) for name in _FILES))
    if not settings:
        return Settings({}, "") if project.depends_on("semantic-release") else None
    for name in reversed(settings.texts("extends")):
        files = (name, f"{name}.js", f"{name}.json", f"node_modules/{name}/index.js")
        if shared := project.settings(*((file,) for file in files)):
            settings.fall_back_on(shared)
        else:
            settings.leave_out("extends")
    return settings


def carry_over(settings: Settings, project: Project) -> Draft:
    # Where a part of the configuration cannot be read, the existing changelog is the evidence for it.
    has_computed_part = any(name.startswith((WHOLE_FILE, "...")) for name in settings.names())
    is_partial = has_computed_part or "extends" in settings.unread()
    plugins = Plugins(settings)
    changelog, git = plugins.take("changelog"), plugins.take("git")
    output = changelog.text("changelogFile", "CHANGELOG.md") if changelog else "CHANGELOG.md"
    draft = _notes_and_rules(plugins, settings, project, project.text(output) if is_partial else "")
    prefix, found, suffix = settings.text("tagFormat", "v${version}").partition("${version}")
    if found and "${" not in prefix + suffix:
        draft.set_tags(prefix, suffix)
    else:
        settings.leave_out("tagFormat")
    draft.set_changelog_file(output)
    if changelog and (title := changelog.text("changelogTitle")):
        draft.set_header(title)
    draft.set("release.update_changelog", bool(changelog and git) or project.has(output), default=True)
    if git:
        message = git.text("message")
        if message and not draft.set_commit_message(message, r"\$\{\s*(.*?)\s*\}|<%=\s*(.*?)\s*%>", _VARIABLES):
            git.leave_out("message")
        files = version_files(plugins, git, project, project.current_version(prefix), output)
        draft.set("release.version_files", files)
    elif not project.has_tagged_version("package.json"):
        draft.set("release.version_files", [])
    draft.left_out += plugins.unread()
    settings.ignore("$schema")
    return draft


def _notes_and_rules(plugins: Plugins, settings: Settings, project: Project, published: str) -> Draft:
    """Start the draft with its sections and bump rules. `published` is the changelog, if settings are unreadable."""
    analyzer, notes = plugins.take("commit-analyzer") or settings, plugins.take("release-notes-generator") or settings
    minor_heading = re.search(r"(?m)^(#+) \[\d+\.\d+\.0\]", published)
    usual = "conventionalcommits" if minor_heading and minor_heading[1] == "##" else "angular"
    preset = notes.text("preset", notes.text("config", usual)).removeprefix("conventional-changelog-")
    draft = Draft("conventionalcommits" if preset == "conventionalcommits" else "angular")
    for plugin in (analyzer, notes):
        for key in ("preset", "config"):
            if not plugin.text(key, "angular").endswith(("angular", "conventionalcommits")):
                plugin.leave_out(key)
    own_rules = bump_rules(analyzer, project)
    skip_release, *usual_rules, no_release = draft.get("bump.rules")
    carry_note_keywords(analyzer, notes, draft)
    draft.set("bump.rules", [skip_release, *own_rules, *usual_rules, *_published_rules(draft, published), no_release])
    sections = None
    if preset == "conventionalcommits":
        options = notes.table("presetConfig")
        sections = read_sections(options, "types") or _published_sections(draft, published)
        carry_links(options, draft)
        analyzer.ignore("presetConfig")
    if sections or own_rules:
        draft.set("git.commit_parsers", section_parsers(sections or preset_sections(draft), hidden_commits_bump=True))
    return draft


def _published_sections(draft: Draft, published: str) -> list[TypeSection] | None:
    """Return the preset's sections, if a release without breaking changes shows one that the preset hides."""
    titles = {title for release in _published_titles(published) for title in release}
    usual = preset_sections(draft)
    sections = [section._replace(is_hidden=False) if section.title in titles else section for section in usual]
    return sections if sections != usual else None


def _published_rules(draft: Draft, published: str) -> list[Table]:
    """Return a rule for each type that the preset hides, but that has had a release to itself."""
    alone = [titles[0] for titles in _published_titles(published) if len(titles) == 1]
    types = [section.type for section in preset_sections(draft) if section.is_hidden and section.title in alone]
    return [{"message": f"^{name}[(!:]", "level": "patch"} for name in types]


def _published_titles(published: str) -> list[list[str]]:
    """Return the titles of the sections in each recent release that has no breaking change."""
    releases = [part for part in re.split(r"(?m)^##? ", published)[:30] if "BREAKING CHANGE" not in part]
    return [re.findall(r"(?m)^### (.+)", release) for release in releases]
