"""The x axis of the charts over the years. Its values are years, but a short one shows months."""

from datetime import date, timedelta
from functools import cache

from app.figures.theme import Style, Theme
from beehive_core.seasons import YEAR

# At day 0, forage rises through its mean, as northern daylight does at the spring equinox. Any year
# serves that has no leap day in the next twelve months.
_DAY_ZERO = date(2001, 3, 21)
# Not strftime's names, which depend on the server's locale.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_MOST_YEARS_IN_MONTHS = 2
_HOVER_DECIMALS = 2


def time_axis(years: int, theme: Theme) -> Style:
    """Return an axis from day 0 to the end of so many years."""
    options = {"range": [0, years], "hoverformat": f".{_HOVER_DECIMALS}f"}
    if years > _MOST_YEARS_IN_MONTHS:
        return theme.axis("Years", showgrid=False, **options)
    first_days = [day for day in range(int(years * YEAR)) if _date_of(day).day == 1]
    return theme.axis(
        f"Month (day 0 is {_date_in_words(0)})",
        tickvals=[day / YEAR for day in first_days],
        ticktext=[_MONTHS[_date_of(day).month - 1][:3] for day in first_days],
        namesRepeatAfter=len(_MONTHS),
        labelalias=_hovered_dates(years),
        **options,
    )


@cache
def _hovered_dates(years: int) -> dict[str, str]:
    """Return a date for each rounded number of years that Plotly could show under the pointer."""
    steps_per_year = 10**_HOVER_DECIMALS
    times = [step / steps_per_year for step in range(years * steps_per_year + 1)]
    return {
        f"{time:.{_HOVER_DECIMALS}f}": f"About {_date_in_words(round(time * YEAR))}"
        for time in times
    }


def _date_in_words(day: int) -> str:
    when = _date_of(day)
    return f"{when.day} {_MONTHS[when.month - 1]}"


def _date_of(day: int) -> date:
    """Return the date of a day of the run. Every year of the model has the same 365 dates."""
    return _DAY_ZERO + timedelta(days=day % YEAR)
