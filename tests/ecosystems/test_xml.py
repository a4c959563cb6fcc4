"""XML is edited by its structure."""

import pytest

from changelog import ChangelogError
from changelog.ecosystems import Sources, Target, write_version
from changelog.model.package import VersionFile

ADDON = """\
<?xml version="1.0" encoding="{encoding}"?>
<!DOCTYPE addon [<!ENTITY old "<version>1.2.0</version>">]>
<addon xmlns="urn:a" xmlns:x="urn:x" note="a > b, Zoë" x:version = '{0}'>
  <!-- <version>1.2.0</version> --> &old; &oslash;
  <x:version>
    {1} <!-- ours -->
  </x:version>
  <part id="a"><name>one</name><version><![CDATA[{2}]]></version></part>
  <part id="b"><name>two</name><version>v{3}</version></part>
</addon>
"""


def addon(changed=(), encoding="utf-8"):
    versions = ["1.3.0" if number in changed else "1.2.0" for number in range(4)]
    return ADDON.format(*versions, encoding=encoding).replace("\n", "\r\n").encode(encoding)


def write(folder, data, key):
    (folder / "a.xml").write_bytes(data)
    sources = Sources(folder)
    write_version(Target(sources, folder, "1.3.0", ("1.2.0",)), (VersionFile("a.xml", key=key),), False, folder / "C")
    return sources.open(folder / "a.xml").new()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "iso-8859-1"])
@pytest.mark.parametrize(
    ("key", "changed"),
    [
        ("/addon/@version", [0]),
        ("/addon/version", [1]),
        ("/*[local-name()='addon']/x:version/text()", [1]),
        ("//version", [1, 2, 3]),
        ("/addon/*[@id='a']/version", [2]),
        ('//part[name="two"]/version', [3]),
        ("/addon/part[2]/version", [3]),
    ],
)
def test_only_what_the_key_selects_changes(tmp_path, key, changed, encoding):
    assert write(tmp_path, addon(encoding=encoding), key) == addon(changed, encoding)


@pytest.mark.parametrize(
    ("data", "key", "message"),
    [
        (addon(), "addon.version", "is not understood"),
        (addon(), "//part[last()]", r"`\[last\(\)\]` is not understood"),
        (addon(), "/addon/part", "without plain text"),
        (addon(), "/addon/missing", "has no key"),
        (b"<a>1.<!-- -->2.0</a>", "/a", "without plain text"),
        (b"\n<a>\n</b>", "/a", "not valid XML: mismatched tag in line 3"),
    ],
)
def test_what_cannot_be_edited_is_refused(tmp_path, data, key, message):
    with pytest.raises(ChangelogError, match=message):
        write(tmp_path, data, key)
