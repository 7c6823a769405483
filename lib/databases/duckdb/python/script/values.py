"""Converts between Python's values and the tagged JSON of lib/python/data.ts."""

import json
import math
from datetime import date, datetime, time, timedelta
from decimal import Decimal

LARGEST_EXACT = 2**53 - 1

# A datetime is also a date, so it comes first.
WRITERS = (
    (float, "float", repr),
    (int, "int", str),
    (Decimal, "decimal", "{:f}".format),
    (datetime, "datetime", datetime.isoformat),
    (date, "date", date.isoformat),
    (time, "time", time.isoformat),
    (timedelta, "timedelta", str),
)
READERS = {"int": int, "float": float, "decimal": Decimal}


def to_data(value):
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, int) and abs(value) <= LARGEST_EXACT:
        return value
    if isinstance(value, float) and math.isfinite(value) and not value.is_integer():
        return value
    if isinstance(value, (list, tuple)):
        return [to_data(item) for item in value]
    if isinstance(value, dict):
        return {"$py": "dict", "value": [to_data(pair) for pair in value.items()]}
    for kind, tag, write in WRITERS:
        if isinstance(value, kind):
            return {"$py": tag, "value": write(value), **zone_of(value)}
    return str(value)


def zone_of(value):
    """DuckDB 2 gives a time a zone from zoneinfo, and DuckDB 1 one from pytz."""
    zone = value.tzinfo if isinstance(value, datetime) else None
    for library, attribute in (("zoneinfo", "key"), ("pytz", "zone")):
        if getattr(zone, attribute, None):
            return {"zone": [library, getattr(zone, attribute)]}
    return {}


def to_binding(data):
    """Dates and times go as text, which DuckDB casts to what is needed."""
    if isinstance(data, list):
        return [to_binding(item) for item in data]
    if not isinstance(data, dict):
        return data
    if data.get("$py", "dict") == "dict":
        return json.dumps(dict(data["value"]) if "$py" in data else data)
    return READERS.get(data["$py"], str)(data["value"])
