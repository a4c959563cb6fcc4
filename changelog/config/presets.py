"""The built-in configurations, and the user's own folder of them."""

from pathlib import Path

from changelog.support.errors import ChangelogError
from changelog.support.text import suggestion

DEFAULT_PRESET = "default"
GIT_CLIFF_PRESET = "cliff"


def built_in_folder() -> Path:
    """A wheel has the folder inside the package; a checkout has it beside the package."""
    package = Path(__file__).parent.parent
    return package / "templates" if (package / "templates").is_dir() else package.parent / "templates"


def presets(user_folder: Path | None = None) -> dict[str, Path]:
    if user_folder and not user_folder.is_dir():
        raise ChangelogError(f"the templates folder {user_folder} does not exist; check --templates-dir")
    folders = [built_in_folder(), *filter(None, [user_folder])]
    return dict(sorted({file.stem: file for folder in folders for file in folder.glob("*.toml")}.items()))


def preset_path(name: str, user_folder: Path | None = None) -> Path:
    known = presets(user_folder)
    if found := known.get(name.removesuffix(".toml")):
        return found
    raise ChangelogError(f"there is no preset `{name}`{suggestion(name, known) or '; choose from ' + ', '.join(known)}")
