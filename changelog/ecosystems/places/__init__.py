"""The ways in which an entry of `version_files` can name the place of the version in any file."""
