"""SemVer and PEP 440: which reading of a tag each accepts, and how it spells a prerelease."""

import re
from typing import Protocol

from changelog.model.version import Version
from changelog.support.errors import ChangelogError
from changelog.tag_names import readings


class Scheme(Protocol):
    def parse(self, tag: str) -> Version | None: ...

    def first_pre(self, label: str) -> str: ...

    def next_pre(self, pre: str) -> str: ...

    def label_of(self, pre: str) -> str: ...


class SemVer:
    def parse(self, tag: str) -> Version | None:
        for version in readings(tag):
            numbers = version.core.split(".")
            has_three_numbers = len(numbers) == 3 and all(number == str(int(number)) for number in numbers)
            if has_three_numbers and version.suffix[:1] in ("", "-") and "_" not in version.bare:
                return version
        return None

    def first_pre(self, label: str) -> str:
        if not re.fullmatch(r"[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*", label) or re.search(r"(?<![^.])0\d+(?![^.])", label):
            raise ChangelogError(f"`{label}` cannot label a pre-release; use letters and digits, as in `rc` or `beta`")
        return f"-{label}.1"

    def next_pre(self, pre: str) -> str:
        label, dot, number = pre.rpartition(".")
        return f"{label}.{int(number) + 1}" if dot and number.isdigit() else f"{pre}.1"

    def label_of(self, pre: str) -> str:
        label, dot, number = pre[1:].rpartition(".")
        return label if dot and number.isdigit() else pre[1:]


class Pep440:
    def parse(self, tag: str) -> Version | None:
        """Return the version in its normal form, without a post-release or a local part."""
        from packaging import version as packaging

        for version in (each for each in readings(tag) if not each.prefix.endswith(".")):
            try:
                parsed = packaging.Version(version.bare)
            except packaging.InvalidVersion:
                continue
            # A counter such as `build-123`, or the end of a date, is no version.
            if len(parsed.release) == 1 and version.prefix not in ("", "v"):
                return None
            pre = "".join(map(str, parsed.pre or ()))
            if parsed.dev is not None and parsed.post is None:
                pre += f".dev{parsed.dev}"
            return Version(version.prefix, parsed.base_version, pre)
        return None

    def first_pre(self, label: str) -> str:
        version = self.parse(f"0.0{label}1") if label.isalpha() else None
        if not version or not version.suffix:
            raise ChangelogError(f"PEP 440 has no pre-release label `{label}`; use a, b, rc or dev")
        return version.suffix

    def next_pre(self, pre: str) -> str:
        return re.sub(r"[0-9]+$", lambda number: str(int(number[0]) + 1), pre)

    def label_of(self, pre: str) -> str:
        return "dev" if "dev" in pre else pre.rstrip("0123456789")
