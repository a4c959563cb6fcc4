"""The current time, which reproducible builds may fix."""

import os
import time

from changelog.support.errors import ChangelogError

YEAR_10000 = 253_402_300_800


def now() -> int:
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if not fixed:
        return int(time.time())
    if not fixed.isdecimal() or len(fixed) > len(str(YEAR_10000)) or int(fixed) >= YEAR_10000:
        raise ChangelogError(f"SOURCE_DATE_EPOCH is {fixed!r}; set it to whole seconds since 1970, or unset it")
    return int(fixed)
