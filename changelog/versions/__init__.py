"""SemVer, PEP 440 and calendar versions, and the version that comes next."""
