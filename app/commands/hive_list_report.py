"""Says how a command has read a user's table, so that no misreading stays silent."""

from collections.abc import Iterator, Sequence

from app.inputs.headings import HeadingReader
from app.inputs.hive_lists import HiveList
from app.inputs.parameter_columns import ParameterColumn
from app.inputs.text_encodings import WESTERN, DecodedText
from beehive_core.table import quoted

_MAX_LISTED = 20  # names or rows in one sentence
_MAX_HINTED = 200  # columns whose names are compared with the parameters', which is slow
_ONE_PERCENT = 0.01


def describe_reading(hives: HiveList, headings: HeadingReader) -> Iterator[str]:
    """Yield a line on the parameters that came from the file, and one on each other finding."""
    count = len(hives.row_numbers)
    sources = ", ".join(_source(column) for column in hives.parameter_columns)
    yield (
        f"Read {count:,} {'hive' if count == 1 else 'hives'}. From the file: {sources}. "
        "Flags and defaults give the rest."
    )
    for column in hives.parameter_columns:
        if column.is_percent and 0 < hives.columns[column.axis.parameters[0]].max() <= _ONE_PERCENT:
            yield (
                f"No value in {column.label} is over 1%. If they are shares from 0 to 1, "
                "remove the percent from the heading or the units."
            )
    if hives.other_columns:
        yield f"Copied, but no parameter of this model: {_copied_columns(hives, headings)}."
    if hives.unheaded_columns:
        names = [f"{letters} as {name}" for letters, name in hives.unheaded_columns.items()]
        yield f"Columns with values but no heading are copied: {_listed(names)}."
    for reason, numbers in hives.left_out_rows.items():
        rows = "row" if len(numbers) == 1 else "rows"
        yield f"Left out {rows} {_listed([str(number) for number in numbers])} ({reason})."


def describe_encoding(source: DecodedText, *, suffix: str) -> Iterator[str]:
    """Yield a line on a file that is not in Unicode, for an output of this format."""
    if source.is_guess and suffix == "csv":
        yield (
            "The file is not UTF-8, so the output keeps its encoding, which may be "
            f"{source.encoding}. For UTF-8, name the file's encoding with --encoding."
        )
    elif source.is_guess or source.encoding == WESTERN:
        yield (
            f"The file is not UTF-8, and was read as {source.encoding}. If names come out wrong, "
            "name its encoding with --encoding."
        )


def _source(column: ParameterColumn) -> str:
    names = " and ".join(column.axis.parameters)
    remarks = []
    if column.heading.lower() != names:
        remarks.append(quoted(column.heading))
    if column.is_percent:
        remarks.append("in percent")
    return f"{names} ({', '.join(remarks)})" if remarks else names


def _copied_columns(hives: HiveList, headings: HeadingReader) -> str:
    """List the columns, with a hint at any that may be a parameter which the file lacks."""
    given = hives.column_labels.keys()
    hinted, others = [], []
    for position, name in enumerate(hives.other_columns):
        axis = headings.similar_parameter(name) if position < _MAX_HINTED else None
        if axis is not None and given.isdisjoint(axis.parameters):
            hinted.append(f"{quoted(name)} (did you mean {axis.name}?)")
        else:
            others.append(quoted(name))
    # A long list is cut short, and must not lose its hints.
    is_long = len(hinted) + len(others) > _MAX_LISTED
    return _listed(hinted + others if is_long else others + hinted)


def _listed(items: Sequence[str]) -> str:
    shown = ", ".join(items[:_MAX_LISTED])
    more = len(items) - _MAX_LISTED
    return f"{shown} and {more:,} more" if more > 0 else shown
