"""Copying the form of a changelog's headings, where a script or a fork of the tool has changed it."""

import re

from changelog.setup.importers.common.draft import Draft
from changelog.setup.importers.common.project import Project

TITLE = '{{ version or "Unreleased" }}{% if version %} ({{ timestamp | date }}){% endif %}'
"""What follows `##` in the presets of the two Python tools."""
UNDERLINED_TITLE = "{% set heading %}" + TITLE + '{% endset -%}\n{{ heading }}\n{{ "=" * heading | length }}'

_NUMBER = r"\d+\.\d+\.\d+(?:-?[a-z][\w.]*)?"
_HEADING = re.compile(
    rf"(?m)^(#{{1,3}}) +(.{{0,40}}?{_NUMBER}.*?) *\n(?:\n*([A-Z][\w ]*: \[\S+\]\(\S+/compare/\S+\))$)?"
)
_VARIABLES = {
    r"(?<=\()https?://[^\s()]+/compare/[^\s()]+": "{{ release_url }}",
    r"(?<=\()https?://[^\s()]+(?=/releases/tag/)": "{{ forge.url }}",
    r"\d{4}-\d\d-\d\d": "{{ timestamp | date }}",
    rf"v?{_NUMBER}(?=\.\.\.)": "{{ previous.version }}",
    rf"(?<=/tag/)[^\s()]+|(?<=\.\.\.)v?{_NUMBER}": "{{ version }}",
    rf"(?<=v){_NUMBER}|(?<![\w.]){_NUMBER}": "{{ version | version_number }}",
}
_NUMBERED = "{{ version | version_number }}"
_DATED = " ({{ timestamp | date }})"
_PLAIN_FORMS = (_NUMBERED + _DATED, "v" + _NUMBERED + _DATED)
_LINKED_FORM = f"[{_NUMBERED}]({{{{ release_url }}}}){_DATED}"


def copy_heading(draft: Draft, project: Project) -> None:
    """Give new sections the heading that the two newest ones share, if it is not the preset's."""
    body = draft.get("changelog.body")
    preset_heading = draft.inherited("changelog.body").partition("\n\n")[0]
    usual, _, rest = body.partition("\n\n")
    changelog = project.text(draft.get("changelog.file") or "CHANGELOG.md")
    newest = _HEADING.findall(changelog)[:2]
    forms = {_as_template(f"{title}\n\n{comparison}".strip()) for _, title, comparison in newest}
    if len(newest) < 2 or len(forms) > 1 or not body.startswith(preset_heading):
        return
    form = forms.pop()
    expected = (_LINKED_FORM, *_PLAIN_FORMS[:1]) if "release_url" in usual else _PLAIN_FORMS
    if form is None or form in expected:
        return
    level = newest[0][0] if newest[0][0] == newest[1][0] else "##"
    needs = " and forge" if "release_url" in form or "forge" in form else ""
    plain = level + ' {{ version or "Unreleased" }}'
    heading = f"{{% if version{needs} -%}}\n{level} {form}\n{{%- else %}}{plain}{{% endif %}}"
    draft.set("changelog.body", f"{heading}\n\n{rest}")


def _as_template(heading: str) -> str | None:
    """Return the template of a heading, or None if it holds a number that no variable accounts for."""
    if "{" in heading:
        return None
    for pattern, variable in _VARIABLES.items():
        heading = re.sub(pattern, variable, heading)
    return None if re.search(r"\d", heading) else heading
