"""The `date` filter, with the format codes of Rust's chrono. No locale or local time zone has a say."""

import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache

from changelog.render.values import TemplateFault, text, wrong

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MONTHS = "January February March April May June July August September October November December"
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_CODE = re.compile(r"(?s)%([-_0]?)(:{1,3}z|\.?[369]?f|.?)")
_SHORTHANDS = {
    "D": "%m/%d/%y",
    "x": "%m/%d/%y",
    "F": "%Y-%m-%d",
    "v": "%e-%b-%Y",
    "R": "%H:%M",
    "T": "%H:%M:%S",
    "X": "%H:%M:%S",
    "r": "%I:%M:%S %p",
    "c": "%a %b %e %H:%M:%S %Y",
    "+": "%Y-%m-%dT%H:%M:%S%.f%:z",
}


def _day_of_year(moment: datetime) -> int:
    return moment.timetuple().tm_yday


# The value, its width and its padding.
_NUMBERS: dict[str, tuple[Callable[[datetime], int], int, str]] = {
    "Y": (lambda t: t.year, 4, "0"),
    "C": (lambda t: t.year // 100, 2, "0"),
    "y": (lambda t: t.year % 100, 2, "0"),
    "q": (lambda t: (t.month + 2) // 3, 1, "0"),
    "m": (lambda t: t.month, 2, "0"),
    "d": (lambda t: t.day, 2, "0"),
    "e": (lambda t: t.day, 2, " "),
    "w": (lambda t: t.isoweekday() % 7, 1, "0"),
    "u": (lambda t: t.isoweekday(), 1, "0"),
    "U": (lambda t: (_day_of_year(t) + 6 - t.isoweekday() % 7) // 7, 2, "0"),
    "W": (lambda t: (_day_of_year(t) + 6 - t.weekday()) // 7, 2, "0"),
    "G": (lambda t: t.isocalendar().year, 4, "0"),
    "g": (lambda t: t.isocalendar().year % 100, 2, "0"),
    "V": (lambda t: t.isocalendar().week, 2, "0"),
    "j": (_day_of_year, 3, "0"),
    "H": (lambda t: t.hour, 2, "0"),
    "k": (lambda t: t.hour, 2, " "),
    "I": (lambda t: (t.hour + 11) % 12 + 1, 2, "0"),
    "l": (lambda t: (t.hour + 11) % 12 + 1, 2, " "),
    "M": (lambda t: t.minute, 2, "0"),
    "S": (lambda t: t.second, 2, "0"),
    "f": (lambda t: t.microsecond * 1000, 9, "0"),
    "s": (lambda t: (t.replace(tzinfo=t.tzinfo or UTC) - _EPOCH) // timedelta(seconds=1), 1, "0"),
}


def _offset(moment: datetime, parts: int, separator: str = ":") -> str:
    offset = moment.utcoffset()
    if offset is None:
        raise TemplateFault('this format shows a time zone, so `date` needs one; add timezone="UTC"')
    minutes, seconds = divmod(abs(int(offset.total_seconds())), 60)
    digits = [f"{part:02}" for part in (*divmod(minutes, 60), seconds)]
    return ("-" if offset < timedelta() else "+") + separator.join(digits[:parts])


def _zone_name(moment: datetime) -> str:
    name = moment.tzname() or ""
    return name if name and not name.startswith(("UTC+", "UTC-", "+00:")) else _offset(moment, 2)


def _fraction(moment: datetime, code: str) -> str:
    digits = int(code.strip(".f") or (6 if moment.microsecond % 1000 else 3 if moment.microsecond else 0))
    return ("." if code[0] == "." and digits else "") + f"{moment.microsecond:06}000"[:digits]


_WORDS: dict[str, Callable[[datetime], str]] = {
    "B": lambda t: _MONTHS.split()[t.month - 1],
    "b": lambda t: _MONTHS.split()[t.month - 1][:3],
    "h": lambda t: _MONTHS.split()[t.month - 1][:3],
    "A": lambda t: _DAYS.split()[t.weekday()],
    "a": lambda t: _DAYS.split()[t.weekday()][:3],
    "p": lambda t: "AM" if t.hour < 12 else "PM",
    "P": lambda t: "am" if t.hour < 12 else "pm",
    "Z": _zone_name,
    "z": lambda t: _offset(t, 2, ""),
    ":z": lambda t: _offset(t, 2),
    "::z": lambda t: _offset(t, 3),
    ":::z": lambda t: _offset(t, 1),
    "t": lambda _: "\t",
    "n": lambda _: "\n",
    "%": lambda _: "%",
}


def _formatted(moment: datetime, layout: str) -> str:
    return "".join([part if isinstance(part, str) else part(moment) for part in _parts(layout)])


@lru_cache
def _parts(layout: str) -> list[str | Callable[[datetime], str]]:
    pieces = _CODE.split(layout)
    fields = zip(map(_field, pieces[1::3], pieces[2::3]), pieces[3::3], strict=True)
    return [pieces[0], *(part for pair in fields for part in pair)]


def _field(padding: str, code: str) -> Callable[[datetime], str]:
    if code in _NUMBERS:
        read, width, fill = _NUMBERS[code]
        width, fill = 0 if padding == "-" else width, padding.replace("_", " ") or fill
        return lambda moment: str(read(moment)).rjust(width, fill)
    if padding or not (code in _WORDS or code in _SHORTHANDS or code.endswith("f")):
        raise TemplateFault(f"`%{padding}{code}` is not a date format code")
    if code in _SHORTHANDS:
        return lambda moment: _formatted(moment, _SHORTHANDS[code])
    return _WORDS.get(code) or (lambda moment: _fraction(moment, code))


def _zone(name: str) -> tzinfo:
    if name == "UTC":
        return UTC
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise TemplateFault(f"`{name}` is not a time zone; use a name such as Europe/Paris") from None


def _parsed(value: str, zone: tzinfo | None) -> datetime:
    found = re.fullmatch(r"(\d{4})-(\d\d?)-(\d\d?)(T\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:?\d\d)?)?", value, re.ASCII)
    if not found:
        raise ValueError
    moment = datetime.fromisoformat(f"{found[1]}-{found[2]:0>2}-{found[3]:0>2}{found[4] or ''}")
    if (offset := moment.utcoffset()) is None:
        return moment.replace(tzinfo=UTC)
    return moment.astimezone(zone or (moment.tzinfo if offset else timezone(offset, "+00:00")))


def date(value: object, format: object = "%Y-%m-%d", timezone: object = None, **_: object) -> str:
    zone = None if timezone is None else _zone(text(timezone, "timezone"))
    try:
        if type(value) is int:
            moment = _EPOCH + timedelta(seconds=value)
            moment = moment.astimezone(zone) if zone else moment.replace(tzinfo=None)
        elif isinstance(value, str):
            moment = _parsed(value, zone)
        else:
            raise wrong(value, "a timestamp or a date")
    except (ValueError, OverflowError):
        raise TemplateFault(f"{value!r} is not a date; give seconds since 1970, YYYY-MM-DD or RFC 3339") from None
    if format == "%Y-%m-%d":
        return moment.date().isoformat()
    return _formatted(moment, text(format, "format"))
