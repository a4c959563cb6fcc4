"""`changelog preview`"""

from changelog.cli import options
from changelog.cli.flags import Arguments, Command
from changelog.cli.reporting import say
from changelog.jobs.preview import preview_release
from changelog.model.flag import Flag
from changelog.render.terminal import show_markdown
from changelog.support.writing import emit

_PREVIEW = (
    Flag("--base REF", "Show only what this branch adds to REF, and how that moves the version."),
    Flag("--html FILE", "Write a web page instead."),
    options.ALL_PACKAGES,
)


def preview(arguments: Arguments) -> None:
    """Show the coming release with the notes that `release` would publish. Changes nothing."""
    config, selections = options.package_runs_from(arguments)
    result = preview_release(config, selections, arguments.text("--base"), arguments.has("--all-packages"))
    for remark in filter(None, [result.left_out, result.remark, *result.reasons]):
        say(remark)
    if page := arguments.path("--html"):
        emit(result.as_page(), page)
        say(f"wrote {page}")
    elif result.markdown:
        show_markdown(result.markdown + "\n")


COMMAND = Command(
    preview,
    {
        "Preview": _PREVIEW,
        "The coming release": options.TAG + options.VERSION,
        "Template": options.TEMPLATE,
        **options.READING,
    },
    ["", "--pre rc --with-commit 'feat: dark mode'", "--base origin/main > comment.md", "--html notes.html"],
)
