"""Applying a preprocessor or a postprocessor."""

from changelog.config.schema import TextProcessor


def rewrite(text: str, processor: TextProcessor, commit_id: str | None = None) -> str:
    if processor.replace is not None:
        return processor.pattern.replace_all(text, processor.replace)
    if processor.replace_command is not None and processor.pattern.search(text):
        from changelog.support.shell import filter_through

        return filter_through(processor.replace_command, text, {} if commit_id is None else {"COMMIT_SHA": commit_id})
    return text
