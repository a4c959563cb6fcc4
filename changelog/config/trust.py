"""What a downloaded configuration may not do. `own_keys` are those that the user's flags and variables set."""

import logging
from collections.abc import Collection
from pathlib import Path, PurePath

from changelog.config.schema import Config, TextProcessor
from changelog.support.errors import ChangelogError

log = logging.getLogger(__name__)


def api_urls_outside(config: Config, own_keys: Collection[str]) -> frozenset[str]:
    """The forges whose `api_url` the user did not choose."""

    def is_foreign(forge: str, section: object) -> bool:
        deciding = next((key for key in ("api_url", "web_url") if getattr(section, key, None)), None)
        return deciding is not None and f"remote.{forge}.{deciding}" not in own_keys

    return frozenset(forge for forge, section in config.remote._asdict().items() if is_foreign(forge, section))


def without_servers(config: Config, name: str) -> Config:
    """Unset the keys that name a relay, which only the user chooses. Their own keys are laid over the result."""
    for key, flag in (("reviews", "--nostr"), ("history", "--from-nostr")):
        if getattr(config.nostr, key):
            log.warning("%s is remote, so its nostr.%s is ignored; use %s", name, key, flag)
    return config._replace(nostr=config.nostr._replace(reviews=None, history=None))


def distrusted(config: Config, own_keys: Collection[str]) -> Config:
    name = config.provenance.name
    outputs = [package.output or Path(package.path, "CHANGELOG.md") for package in config.package]
    if config.changelog.output and "changelog.output" not in own_keys:
        outputs.append(config.changelog.output)
    if config.changelog.file and "changelog.file" not in own_keys:
        outputs.append(config.changelog.file)
    version_files = [entry for package in config.package for entry in package.version_files or ()]
    if "release.version_files" not in own_keys:
        version_files += config.release.version_files or ()
    outputs += [Path(entry.path.replace("\\", "/").lstrip("/")) for entry in version_files]
    if unsafe := next(filter(_could_be_run, outputs), None):
        raise ChangelogError(f"{name} is remote, so it may not write to {unsafe}; pass --allow-exec to trust it")
    processors = config.git.commit_preprocessors + config.changelog.postprocessors
    if any(processor.replace_command for processor in processors):
        log.warning("%s is remote, so its replace_command is skipped; pass --allow-exec to run it", name)
    return without_commands(config)


def _could_be_run(path: PurePath) -> bool:
    """Writing a git hook or a shell's start-up file is as good as running a command."""
    return bool(path.anchor) or any(part.startswith(".") for part in path.parts)


def without_commands(config: Config) -> Config:
    def disarmed(processors: tuple[TextProcessor, ...]) -> tuple[TextProcessor, ...]:
        return tuple(processor._replace(replace_command=None) for processor in processors)

    return config._replace(
        git=config.git._replace(commit_preprocessors=disarmed(config.git.commit_preprocessors)),
        changelog=config.changelog._replace(postprocessors=disarmed(config.changelog.postprocessors)),
    )
