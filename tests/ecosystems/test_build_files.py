"""Maven, Gradle and .NET: @@ marks the places that must change, and any other version must stay."""

import pytest

from changelog.ecosystems import Sources, Target, write_version


def named(name, version=None, group="ours"):
    return f"<groupId>{group}</groupId><artifactId>{name}</artifactId>" + (
        f"<version>{version}</version>" if version else ""
    )


def pom(*parts):
    return f'<project xmlns="http://maven.apache.org/POM/4.0.0">{"".join(parts)}</project>'


def needs(*each):
    return f"<dependencies>{''.join(f'<dependency>{one}</dependency>' for one in each)}</dependencies>"


def csproj(properties, package="Png"):
    reference = f'<PackageReference Include="{package}"><Version>1.2.0</Version></PackageReference>'
    return f"<Project><PropertyGroup>{properties}</PropertyGroup><ItemGroup>{reference}</ItemGroup></Project>"


PARENT = f"<parent>{named('top', '@@')}</parent>"
FOREIGN_PARENT = f"<parent>{named('top', '1.2.0', 'other')}</parent>"
MODULES = "<modules><module>a</module><module>b</module><module>c</module><module>.</module></modules>"
GRADLE = '''\
plugins {
    id("a") version "1.2.0"
}
/*
version = "1.2.0"
*/
val text = """
version = "1.2.0"
"""
val url = "https://example.com/{"
val version = "1.2.0"
checkstyle { version = "1.2.0" }
library(
    version = "1.2.0"
)
allprojects {
    other { version = "1.2.0" }
    version = "@@" // ours
}
'''
PROJECTS = {
    "modules": {
        "pom.xml": pom(FOREIGN_PARENT, named("top", "@@"), MODULES),
        "a/pom.xml": pom(PARENT, named("a"), needs(named("b", "1.2.0"), named("c", "1.2.0"))),
        "b/pom.xml": pom(PARENT, named("b", "7.0"), needs(named("a", "@@"), named("a", "1.2.0", "other"))),
        "c/pom.xml": pom(FOREIGN_PARENT, named("c")),
    },
    "property": {"pom.xml": pom(named("a", "${revision}"), "<properties><revision>@@</revision></properties>")},
    "maven.config": {"pom.xml": pom(named("a", "${revision}${sha1}")), ".mvn/maven.config": "-B -Drevision=@@\n"},
    "jgitver": {
        "pom.xml": pom(named("a", "0.5")),
        ".mvn/extensions.xml": f"<extensions><extension>{named('jgitver-maven-plugin')}</extension></extensions>",
    },
    "kotlin": {"build.gradle.kts": GRADLE},
    "quoted": {"gradle.properties": 'version="@@"'},
    "groovy": {
        "build.gradle": "version '@@'\n",
        "gradle.properties": "#version=1.2.0\nkotlin.version=1.2.0\nVERSION_NAME = @@",
    },
    "dotnet": {
        "src/A/A.csproj": csproj(
            "<Version>@@</Version><FileVersion>@@.0</FileVersion><AssemblyVersion>1.0.0.0</AssemblyVersion>"
        ),
        "B/B.fsproj": '<Project><Import Project="..\\build\\a.props"/></Project>',
        "build/a.props": csproj("<Number>@@</Number><VersionPrefix>$(Number)</VersionPrefix>"),
    },
    "minver": {"A.csproj": csproj("<Version>0.5.0</Version>", "MinVer")},
}


def release(repo, files, version="1.3.0"):
    for name, text in files.items():
        repo.write(name, text)
    sources = Sources(repo.path)
    write_version(Target(sources, repo.path, version, ("1.2.0",)), (), True, repo.path / "CHANGELOG.md")
    return {name: sources.open(repo.path / name).new().decode() for name in files}


def filled(files, version):
    return {name: text.replace("@@", version) for name, text in files.items()}


@pytest.mark.parametrize("name", PROJECTS)
def test_only_the_own_version_changes(repo, caplog, name):
    assert release(repo, filled(PROJECTS[name], "1.2.0")) == filled(PROJECTS[name], "1.3.0")
    assert not caplog.messages


@pytest.mark.parametrize("name", ["modules", "property", "maven.config", "kotlin", "groovy"])
def test_a_snapshot_becomes_the_release(repo, name):
    assert release(repo, filled(PROJECTS[name], "2.0.0-SNAPSHOT")) == filled(PROJECTS[name], "1.3.0")


@pytest.mark.parametrize(("version", "suffix"), [("1.3.0", ""), ("1.3.0-rc.1", "rc.1")])
def test_a_suffix_that_stands_apart(repo, version, suffix):
    text = csproj("<VersionPrefix>{0}</VersionPrefix><VersionSuffix>{1}</VersionSuffix><FileVersion>{0}</FileVersion>")
    assert release(repo, {"A.csproj": text.format("2.0.0", "dev")}, version) == {
        "A.csproj": text.format("1.3.0", suffix)
    }


def test_stale_files_stay_and_share_one_warning(repo, caplog):
    files = {
        "pom.xml": pom(named("a", "0.0.1-SNAPSHOT")),
        "build.gradle": "version = '9.0.0'\n",
        "tool/T.csproj": csproj("<Version>5.0.0-beta</Version>"),
    }
    assert release(repo, files) == files
    [warning] = caplog.messages
    assert all(name in warning for name in files)


def test_a_broken_file_does_not_stop_the_release(repo, caplog):
    assert release(repo, {"pom.xml": "<project>"}) == {"pom.xml": "<project>"}
    assert "pom.xml is not valid XML" in caplog.text


@pytest.mark.parametrize("assembly", ["$(Number)", "$(Number).0", "$(VersionPrefix).0"])
def test_a_property_that_the_assembly_version_uses_gets_no_label(repo, caplog, assembly):
    text = csproj(
        f"<Number>@@</Number><VersionPrefix>$(Number)</VersionPrefix><AssemblyVersion>{assembly}</AssemblyVersion>"
    )
    written = release(repo, {"A.csproj": text.replace("@@", "1.2.0")}, "1.3.0-rc.1")
    assert written == {"A.csproj": text.replace("@@", "1.3.0")}
    assert "A.csproj gets only 1.3.0" in caplog.text

    repo.write("A.csproj", written["A.csproj"])
    sources = Sources(repo.path)
    write_version(Target(sources, repo.path, "2.0.0", ("1.3.0-rc.1",)), (), True, repo.path / "CHANGELOG.md")
    assert sources.open(repo.path / "A.csproj").new().decode() == text.replace("@@", "2.0.0")
