"""SemVer and PEP 440: reading a tag as a version, and spelling a pre-release."""

import re
from typing import NamedTuple, Protocol

from changelog.support.errors import ChangelogError


class Version(NamedTuple):
    prefix: str
    numbers: tuple[int, ...]
    pre: str = ""
    """The pre-release part, with whatever joins it to the numbers."""
    build: str = ""

    def __str__(self) -> str:
        return self.prefix + ".".join(map(str, self.numbers)) + self.pre + self.build


class Scheme(Protocol):
    def parse(self, tag: str) -> Version | None: ...

    def first_pre(self, label: str) -> str: ...

    def next_pre(self, pre: str) -> str: ...

    def label_of(self, pre: str) -> str: ...


class SemVer:
    _TAG = (
        r"(.*?)(?<![0-9])((?:(?:0|[1-9][0-9]{0,19})\.){2}(?:0|[1-9][0-9]{0,19}))(-[0-9A-Za-z.-]+)?(\+[0-9A-Za-z.-]+)?"
    )

    def parse(self, tag: str) -> Version | None:
        found = re.fullmatch(self._TAG, tag)
        return (
            Version(found[1], tuple(map(int, found[2].split("."))), found[3] or "", found[4] or "") if found else None
        )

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
        from packaging import version as packaging

        for digit in re.finditer(r"(?<![0-9.!])[0-9]", tag):
            try:
                parsed = packaging.Version(tag[digit.start() :])
            except packaging.InvalidVersion:
                continue
            # A counter such as `build-123`, or the end of a date, is no version.
            if len(parsed.release) == 1 and tag[: digit.start()] not in ("", "v"):
                return None
            pre = "".join(map(str, parsed.pre or ()))
            if parsed.dev is not None and parsed.post is None:
                pre += f".dev{parsed.dev}"
            return Version(tag[: digit.start()] + (f"{parsed.epoch}!" if parsed.epoch else ""), parsed.release, pre)
        return None

    def first_pre(self, label: str) -> str:
        version = self.parse(f"0.0{label}1") if label.isalpha() else None
        if not version or not version.pre:
            raise ChangelogError(f"PEP 440 has no pre-release label `{label}`; use a, b, rc or dev")
        return version.pre

    def next_pre(self, pre: str) -> str:
        return re.sub(r"[0-9]+$", lambda number: str(int(number[0]) + 1), pre)

    def label_of(self, pre: str) -> str:
        return "dev" if "dev" in pre else pre.rstrip("0123456789")
