"""Exact numbers: reading them from what people write, and writing them for people."""

import math
import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral, Rational, Real

from .errors import InputError, brief

Number = int | float | str | Fraction | Decimal

LONGEST_TIME = 10**9
MOST_DIGITS = 40
PLACES = 30  # enough for the decimals of any float that stands for a time


def exact(value: object, what: str) -> Fraction:
    """Read a finite number without rounding: 0.1 is 1/10, and "100/3" is a third of 100."""
    if type(value) is Fraction:
        return value
    not_a_number = InputError(f"{what} must be a number, not {brief(value)}")
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise not_a_number
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    if re.fullmatch(r"[-+]?\d{1,200}\s*/\s*0*[1-9]\d{0,200}", text):
        return Fraction("".join(text.split()))
    try:
        decimal = Decimal(text)
    except InvalidOperation:
        raise not_a_number from None
    if not decimal.is_finite():
        raise InputError(f"{what} must be a finite number, not {brief(value)}")
    # 1e999999999 would take minutes to turn into a fraction.
    if decimal and (abs(decimal.adjusted()) > MOST_DIGITS or len(decimal.as_tuple().digits) > MOST_DIGITS):
        raise InputError(f"{what} has more than {MOST_DIGITS} digits: {brief(value)}")
    return Fraction(decimal)


def duration(value: object, what: str) -> Fraction:
    """Read a length of time."""
    time = exact(value, what)
    if time < 0:
        raise InputError(f"{what} is negative ({show(time)})")
    if time > LONGEST_TIME:
        raise InputError(f"{what} is above our limit of {LONGEST_TIME:,}; use a larger unit")
    return time


def upper_limit(value: object, what: str) -> Fraction | None:
    """Read a length of time that may be absent or infinite."""
    text = str(value).strip().lower().lstrip("+") if isinstance(value, float | Decimal | str) else ""
    if value is None or text in ("inf", "infinity", "∞"):
        return None
    return duration(value, what)


def whole(value: object, what: str, least: int = 0, most: int | None = None) -> int:
    """Read a count or an index. 3.0 and "3" count as 3."""
    is_int = isinstance(value, Integral) and not isinstance(value, bool)
    number = exact(value, what) if is_int or isinstance(value, float | Decimal | str | Fraction) else None
    if number is None or number.denominator != 1:
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    if number < least or (most is not None and number > most):
        allowed = f"at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{what} must be {allowed}, not {brief(number)}")
    return int(number)


def show(time: Fraction | int | None) -> str:
    """Write a time exactly: 521, 43.5 or 100/3."""
    if time is None:
        return "∞"
    time = Fraction(time)
    if time.denominator > 1 and 10**PLACES % time.denominator == 0:
        units, decimals = divmod(abs(in_steps(time, 10**PLACES)), 10**PLACES)
        return f"{'-' if time < 0 else ''}{units}.{decimals:0{PLACES}d}".rstrip("0")
    return str(time)


def rounded(time: Fraction | float, places: int = 2) -> str:
    """Write a time for a label, where there is no room for a long fraction."""
    text = f"{float(time):.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def int_or_float(number: Fraction | float) -> float:
    return int(number) if number == int(number) else float(number)


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def in_steps(time: Fraction, steps: int) -> int:
    """A time on a grid that holds it, with so many steps to the unit. Whole numbers add up faster."""
    return time.numerator * (steps // time.denominator)


def common_denominator(times: list[Fraction]) -> int:
    """The number of steps per time unit of the coarsest grid that holds all these times."""
    return math.lcm(*{time.denominator for time in times})
