"""The numbers and names that a VCCP message uses."""

CHECK_IN, FILE, TAG, DESCRIPTION = range(4)
STORED, ZLIB, MULTI_BLOB = range(3)
CLIENT_NAME, SERVER_NAME, ERROR_TEXT = range(3)

EXTENSION = "changelog"
"""The key, in the description and in check-ins, of what the notes need and the proposal has no field for."""
