"""The flags that several commands share, and how they become a Config and a Selection."""

import os
from pathlib import Path

from changelog.cli.flags import Arguments
from changelog.config import Config, Selection
from changelog.config.load import load_config
from changelog.formats import FORMATS
from changelog.model.flag import Flag
from changelog.model.version import LEVELS
from changelog.pipeline.choosing import choose_packages
from changelog.support.errors import ChangelogError
from changelog.support.patterns import Glob

_FORGE_NAMES = {
    "github": "GitHub",
    "gitlab": "GitLab",
    "gitea": "Gitea",
    "bitbucket": "Bitbucket",
    "azure_devops": "Azure DevOps",
}

CONFIGURATION = (
    Flag("-c --config PATH", "Use this configuration file or preset.", variable="GIT_CLIFF_CONFIG"),
    Flag("--config-url URL", "Download the configuration.", variable="GIT_CLIFF_CONFIG_URL"),
    Flag("-w --workdir PATH", "Find the repository and configuration here.", variable="GIT_CLIFF_WORKDIR"),
    Flag("--package NAME", "Work on one package of a monorepo."),
    Flag("--no-exec", "Never run a replace_command."),
    Flag("--allow-exec", "Run the replace_command of a downloaded configuration."),
    Flag("-v --verbose --debug", "Say more on standard error, such as which commits are dropped.", repeats=True),
)
ALL_PACKAGES = Flag("--all-packages", "Work on every package, from one walk of the history.")
RANGE = (
    Flag("RANGE", "Commits to read: A..B, A...B, or all that one revision reaches."),
    Flag("-l --latest", "Only the latest release."),
    Flag("--current", "Only the release whose tag is on the current commit."),
    Flag("-u --unreleased", "Only the commits that no release has."),
    Flag("--topo-order", "Take the highest tag as the latest, wherever it is.", "git.topo_order"),
    Flag("--limit-tags N", "Only the span between the last N tags.", "git.limit_tags", "GIT_CLIFF_LIMIT_TAGS"),
)
HISTORY = (
    Flag("-r --repository PATH", "Read these repositories.", None, "GIT_CLIFF_REPOSITORY", repeats=True, greedy=True),
    Flag("--include-path GLOB", "Keep commits that change such a file.", None, "GIT_CLIFF_INCLUDE_PATH", repeats=True),
    Flag("--exclude-path GLOB", "Disregard changes to such files.", None, "GIT_CLIFF_EXCLUDE_PATH", repeats=True),
    Flag("--tag-pattern PATTERN", "Only matching tags are releases.", "git.tag_pattern", "GIT_CLIFF_TAG_PATTERN"),
    Flag("--skip-tags PATTERN", "Leave out these releases and their commits.", "git.skip_tags", "GIT_CLIFF_SKIP_TAGS"),
    Flag("--ignore-tags PATTERN", "Fold these tags into the next release.", "git.ignore_tags", "GIT_CLIFF_IGNORE_TAGS"),
    Flag(
        "--count-tags PATTERN", "Fold all other tags into the next release.", "git.count_tags", "GIT_CLIFF_COUNT_TAGS"
    ),
    Flag("--use-branch-tags", "Disregard tags that are not on this branch.", "git.use_branch_tags"),
    Flag("--first-parent", "Read merge commits, not the branches that they merged.", "git.first_parent"),
    Flag("--skip-commit SHA", "Leave out this commit.", None, "GIT_CLIFF_SKIP_COMMIT", repeats=True),
    Flag("--with-commit MESSAGE", "Add a commit that is not made yet.", None, "GIT_CLIFF_WITH_COMMIT", repeats=True),
)
VERSION = (
    Flag("--bump LEVEL", "Compute the next version, or raise this part.", bare="auto", choices=("auto", *LEVELS)),
    Flag("--pre LABEL", "Start or continue a pre-release, such as rc."),
    Flag("--final", "Finish a pre-release."),
)
TAG = (
    Flag("-t --tag TAG", "Release the unreleased commits under this name.", "bump.initial_tag", "GIT_CLIFF_TAG"),
    Flag("--with-tag-message TEXT", "Set the newest release's message.", None, "GIT_CLIFF_WITH_TAG_MESSAGE", bare=""),
)
TEMPLATE = (
    Flag("-b --body TEXT", "Use this template for each release.", "changelog.body", "GIT_CLIFF_TEMPLATE"),
    Flag("--body-file PATH", "Read that template from a file; .j2 or .jinja means Jinja2."),
    Flag("-s --strip PART", "Leave out the header, the footer or both.", choices=("header", "footer", "all")),
    Flag("--sort ORDER", "Which commits come first in a release.", choices=("oldest", "newest")),
)
FORGES = (
    *(
        Flag(f"--{forge.replace('_', '-')}-{name} {metavar}", f"The {title} {what}.", key, f"{forge}_{name}".upper())
        for forge, title in _FORGE_NAMES.items()
        for name, metavar, what, key in (
            ("repo", "OWNER/REPO", "repository to ask for pull requests", None),
            ("token", "TOKEN", "API token", f"remote.{forge}.token"),
        )
    ),
    Flag("--http-timeout SECONDS", "Wait this long for each reply.", variable="GIT_CLIFF_HTTP_TIMEOUT"),
    Flag("--use-native-tls", "Trust the system's certificate store."),
    Flag("--offline", "Ask no forge.", "remote.offline", "GIT_CLIFF_OFFLINE"),
)

SOURCES = tuple(flag for format_ in FORMATS for flag in format_.flags)

READING = {"History": HISTORY, "Configuration": CONFIGURATION, "Forges": FORGES, "Other sources": SOURCES}
"""The groups of every command that reads a history."""


def _forge_overrides(arguments: Arguments) -> dict[str, object]:
    overrides: dict[str, object] = {}
    for forge in _FORGE_NAMES:
        flag = f"--{forge.replace('_', '-')}-repo"
        if (value := arguments.text(flag)) is not None:
            path = value.partition("://")[2].partition("/")[2] if "://" in value else value
            owner, _, repo = path.strip("/").rpartition("/")
            if not (owner and repo):
                raise ChangelogError(f"{flag} needs both an owner and a name; write it as OWNER/REPO")
            overrides |= {f"remote.{forge}.owner": owner, f"remote.{forge}.repo": repo}
        if (seconds := arguments.text("--http-timeout")) is not None:
            if not seconds.isdecimal():
                raise ChangelogError(f"--http-timeout cannot be `{seconds}`; give whole seconds")
            overrides[f"remote.{forge}.http_timeout"] = f"{seconds}s"
        if arguments.has("--use-native-tls"):
            overrides[f"remote.{forge}.native_tls"] = True
    return overrides


def _loaded(arguments: Arguments) -> Config:
    overrides = {flag.key: value for flag, value in arguments.given.items() if flag.key} | _forge_overrides(arguments)
    if arguments.text("--sort") == "newest":  # As in git-cliff, `--sort oldest` leaves the choice to the file.
        overrides["git.sort_commits"] = "newest"
    config = load_config(
        arguments.path("--config"),
        url=arguments.text("--config-url"),
        workdir=arguments.path("--workdir"),
        overrides=overrides,
        body_file=arguments.path("--body-file"),
        run_commands=False if arguments.has("--no-exec") else arguments.has("--allow-exec") or None,
    )
    parts = {"header": ["header"], "footer": ["footer"], "all": ["header", "footer"]}.get(
        arguments.text("--strip") or "", []
    )
    return config._replace(changelog=config.changelog._replace(**dict.fromkeys(parts)))  # type: ignore[arg-type]


def package_runs_from(arguments: Arguments) -> tuple[Config, list[Selection]]:
    """Return the configuration, and a selection for each package that was asked for."""
    config, name = _loaded(arguments), arguments.text("--package")
    return choose_packages(config, _selection(arguments), name, arguments.has("--all-packages"))


def run_from(arguments: Arguments) -> tuple[Config, Selection]:
    config, [selection] = package_runs_from(arguments)
    return config, selection


def _globs(arguments: Arguments, flag: str) -> tuple[Glob, ...]:
    return tuple(Glob(glob) for value in arguments.texts(flag) for glob in value.split(" ") if glob)


def _selection(arguments: Arguments) -> Selection:
    level = arguments.text("--bump")
    return Selection(
        range=arguments.text("range"),
        latest=arguments.has("--latest"),
        current=arguments.has("--current"),
        unreleased=arguments.has("--unreleased"),
        repositories=tuple(Path(os.path.expanduser(path)) for path in arguments.texts("--repository")),
        from_context=arguments.path("--from-context"),
        tag=arguments.text("--tag"),
        with_commits=arguments.texts("--with-commit"),
        with_tag_message=arguments.text("--with-tag-message") or None,
        skip_commits=arguments.texts("--skip-commit"),
        bump=level is not None or arguments.has("--bumped-version"),
        level=next((each for each in LEVELS if each == level), None),
        pre=arguments.text("--pre"),
        final=arguments.has("--final"),
        include_paths=_globs(arguments, "--include-path"),
        exclude_paths=_globs(arguments, "--exclude-path"),
    )
