"""The layout of python-semantic-release's notes: the options of its templates, or the project's own template."""

import json
import posixpath
import re

from changelog.render.layouts.foreign_templates import reads_only
from changelog.setup.importers.common import Draft, Project, Settings
from changelog.setup.importers.common.headings import TITLE, UNDERLINED_TITLE
from changelog.setup.importers.common.own_templates import release_loop, with_blocks_trimmed
from changelog.setup.importers.python_semantic_release.rules import read_list

_RELEASE_LOOP = r"(\w+), *(\w+) in (?:context|ctx)\.history\.released\.items\(\)"
_ELEMENTS = "(commits | semantic_release_elements(commit_parsers_groups, forge))"
_FIELDS = {"scope", "message", "descriptions", "breaking_descriptions", "release_notices", "hexsha", "short_hash"}
_FIELDS |= {"commit_url", "linked_merge_request", "pull_url"}
_NAME = '{{ version or "Unreleased" }}'
_SECTIONS_OF_7 = ["feature", "fix", "breaking", "documentation", "performance"]
_RESTRUCTURED = {
    f"## {TITLE}": "{% if version %}.. _changelog-{{ version }}:\n\n{% endif -%}\n" + UNDERLINED_TITLE,
    "### {{ title | title }}": '{{ title | title }}\n{{ "-" * title | length }}',
    "### {{ title }}": '{{ title }}\n{{ "-" * title | length }}',
    "- {% if change.scope": "* {% if change.scope",
    "commit_parsers_groups, forge)": 'commit_parsers_groups, forge, markup="rst")',
    "fill(100, 2)": 'fill(100, 2, markup="rst")',
    "[{{ change.linked_merge_request }}]({{ change.pull_url }})": "`{{ change.linked_merge_request }}`_",
    "[`{{ change.short_hash }}`]({{ change.commit_url }})": "`{{ change.short_hash }}`_",
    "{% endfor %}{% endfor %}{% endfor %}": """{% endfor %}{% endfor %}{% endfor -%}
{% set changes = elements.values() | sum(start=[]) | selectattr("commit_url") | list -%}
{% for change in changes | selectattr("pull_url") | unique(attribute="pull_url") | sort(attribute="pull_url") -%}
.. _{{ change.linked_merge_request }}: {{ change.pull_url }}
{% endfor -%}
{% for change in changes | unique(attribute="hexsha") | sort(attribute="hexsha") -%}
.. _{{ change.short_hash }}: {{ change.commit_url }}
{% endfor %}
""",
}


def carry_layout(settings: Settings, changelog: Settings, project: Project, draft: Draft, major: int) -> None:
    if major <= 7:
        _carry_layout_of_7(settings, draft)
    else:
        _carry_newer_layout(changelog, project, draft, major)
    if settings.text("tag_format", "v{version}") != "v{version}" and _NAME in draft.get("changelog.body"):
        # Whatever the tags are, the tool's own templates write `v1.2.0`.
        draft.edit_body(_NAME, '{{ "v" ~ version | version_number if version else "Unreleased" }}')


def _carry_newer_layout(changelog: Settings, project: Project, draft: Draft, major: int) -> None:
    defaults = changelog.table("default_templates")
    output = defaults.text("changelog_file", changelog.text("changelog_file") or "CHANGELOG.md")
    draft.set_changelog_file(output)
    changelog.ignore("mode", "insertion_flag")
    if _carry_template(changelog, project, draft):
        return
    if major < 10:
        draft.edit_body(' ~ ")") | fill', ' ~ ")" ~ ([""] + change.descriptions[1:]) | join("\\n\\n")) | fill')
    if defaults.text("output_format", output.rpartition(".")[2]) == "rst":
        draft.set_header("=========\nCHANGELOG\n=========")
        for old, new in _RESTRUCTURED.items():
            draft.edit_body(old, new)
    if defaults.flag("mask_initial_release", major >= 10) and not project.tags:
        first = "{% if version and not previous.version -%}\n- Initial Release\n\n{% else -%}\n"
        draft.edit_body("{% set elements", first + "{% set elements")
        draft.set("changelog.body", draft.get("changelog.body") + "{% endif -%}\n")


def _carry_layout_of_7(settings: Settings, draft: Draft) -> None:
    draft.set_changelog_file(settings.text("changelog_file", "CHANGELOG.md"))
    settings.ignore("changelog_placeholder")
    if sections := read_list(settings, "changelog_sections"):
        draft.edit_body(json.dumps(_SECTIONS_OF_7), json.dumps(sections, ensure_ascii=False))
        more = [name for name in sections if name not in _SECTIONS_OF_7 and name.isidentifier()]
        draft.append("git.commit_parsers", *({"message": f"^{name}[(!:]", "group": name} for name in more))
    if not settings.flag("changelog_scope", True):
        draft.edit_body('("**%s:** " % change.scope if change.scope else "") ~ ', "")
    if not settings.flag("changelog_capitalize", True):
        draft.edit_body(" | upper_first", "")


def _carry_template(changelog: Settings, project: Project, draft: Draft) -> bool:
    """Take the release loop of the project's own template as the body, and tell whether that worked."""
    folder = posixpath.normpath(changelog.text("template_dir", "templates"))
    environment = changelog.table("environment")
    environment.ignore("keep_trailing_newline")
    names = [name for name in project.files_below(folder) if name.endswith(".j2") and "/." not in name[len(folder) :]]
    for name in names:
        template = project.text(name)
        if environment.flag("lstrip_blocks"):
            template = re.sub(r"(?m)^[ \t]+(?=\{[%#])", "", template)
        if environment.flag("trim_blocks"):
            template = with_blocks_trimmed(template)
        if (body := _release_body(template)) and reads_only(body, _FIELDS):
            draft.set("changelog.body", body)
            draft.set_changelog_file(name.removeprefix(f"{folder}/").removesuffix(".j2"))
            return True
    draft.left_out += [f"the template {name}" for name in names]
    return False


def _release_body(template: str) -> str | None:
    loop = release_loop(template, _RELEASE_LOOP)
    if not loop:
        return None
    (version, release), body = loop[0].groups(), loop[1]
    replacements = {
        rf"\b(?:{release}\.version|{version})\.as_tag\(\)": "tag",
        rf"\b(?:{release}\.version|{version})\.as_semver_tag\(\)": '("v" ~ tag | version_number if version else tag)',
        rf"(?<=\{{\{{ ){version}(?= \}}\}})": "tag | version_number",
        rf"""\b{release}(?:\.tagged_date|\[["']tagged_date["']\])\.strftime\(([^()]*)\)""": r"(timestamp | date(\1))",
        rf"""\b{release}(?:\.elements|\[["']elements["']\])""": _ELEMENTS,
        r"\.commit\.(?=message|hexsha)": ".",
        r"\.hexsha *\| *commit_hash_url": ".commit_url",
        r"\.linked_merge_request *\| *pull_request_url": ".pull_url",
        r"\bautofit_text_width\b": "fill",
    }
    for pattern, replacement in replacements.items():
        body = re.sub(pattern, replacement, body)
    return '{% set tag = version or "Unreleased" -%}\n' + body.strip() + "\n\n"
