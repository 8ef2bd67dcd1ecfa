"""The Python script that recomputes the Equations tab's map and time series."""

from collections.abc import Mapping, Sequence

from app.figures.colour_scales import colour_spacing
from app.figures.script_map import label_code, plot_cells_code
from app.inputs.axes import Plane
from app.inputs.hive import Hive
from app.inputs.pins import Pin
from app.results.script import (
    Script,
    ShownResults,
    axis_variables,
    grid_code,
    string_literal,
    zoom_code,
)
from beehive_core.equations.reader.syntax import TOTAL
from beehive_core.table import exact_text

from .comparison import paper_has_like
from .figures.hive_map import EDGE_TOTAL
from .figures.timeseries import PAPER_CURVE, shown_names
from .layers import EXTREMES, ShownLayer
from .outcome import paper_outcome_of
from .reading import as_typed

_CASTE_STYLES = {"w": "C1", "d": "C0--"}


def write_script(
    hive: Hive,
    shown: ShownResults,
    *,
    plane: Plane,
    layer: ShownLayer | None,
    colour_choice: str,
    curve: str,
    pins: Sequence[Pin],
) -> Script:
    """Without a layer, the script has no map. Users' text goes in as string literals alone."""
    model = as_typed(hive.model)
    lines = model.typed.text.splitlines(keepends=True)
    computing = [
        "model = equations.read(",
        *(f"    {string_literal(line)}" for line in lines),
        ")",
        f"settings = {_dict_code(hive.values)}",
        "run = model.simulate(**settings)",
        *_pins_code(pins, hive),
    ]
    has_paper_curve = paper_outcome_of(hive) is not None and paper_has_like(model, curve or TOTAL)
    if has_paper_curve or (layer is not None and layer.is_difference):
        computing += [
            'paper = equations.read(equations.example("paper"))',
            "shared = [name for name in settings if name in paper.parameters]",
        ]
    plotting = ["left.set_axis_off()  # a map needs two parameters"]
    if layer is not None:
        computing += _compute_map_code(layer, plane, n=shown.grid_size)
        plotting = _plot_map_code(hive, layer, plane, colour_choice=colour_choice)
    plotting += _plot_curves_code(hive, curve, has_paper_curve=has_paper_curve)
    return Script(
        imports=["from beehive_core import equations"],
        computing=computing,
        plotting=[*plotting, *zoom_code(shown)],
    )


def _dict_code(values: Mapping[str, float]) -> str:
    """Write a dict with quoted keys, as a name such as lambda is no keyword argument in Python."""
    entries = [f"{string_literal(name)}: {exact_text(value)}" for name, value in values.items()]
    return f"{{{', '.join(entries)}}}"


def _pins_code(pins: Sequence[Pin], hive: Hive) -> list[str]:
    entries = [
        f"    ({label_code(pin.label)}, {_dict_code(pin.hive(hive.model).values)})," for pin in pins
    ]
    return ["pins = [", *entries, "]"] if pins else ["pins = []"]


def _compute_map_code(layer: ShownLayer, plane: Plane, *, n: int) -> list[str]:
    *axes_code, _ = grid_code(plane, n)
    axes = [
        f"{string_literal(name)}: {variable}" for name, variable in axis_variables(plane).items()
    ]
    result = f".{layer.name}" if layer.name in EXTREMES else f"[{string_literal(layer.name)}]"
    lines = [
        *axes_code,
        f"varied = settings | {{{', '.join(axes)}}}",
        "hives = model.scan(**varied)",
        f"cells = hives{result}",
    ]
    if layer.is_difference:
        lines.append(
            f"cells = cells - paper.scan(**{{name: varied[name] for name in shared}}){result}"
        )
    return lines


def _plot_map_code(hive: Hive, layer: ShownLayer, plane: Plane, *, colour_choice: str) -> list[str]:
    x_name, y_name = (string_literal(axis.parameters[0]) for axis in plane.axes)
    spacing = colour_spacing(layer.style, plane, layer.colour_choice(colour_choice))
    lines = plot_cells_code(layer.style, plane, spacing)
    if as_typed(hive.model).words.is_comparable:
        lines += [
            f"if np.nanmin(hives.total) < {EDGE_TOTAL:g} < np.nanmax(hives.total):",
            f'    left.contour(x, y, hives.total, levels=[{EDGE_TOTAL:g}], colors="grey")',
        ]
    return [
        *lines,
        f'left.plot(settings[{x_name}], settings[{y_name}], "ro", fillstyle="none", ms=17, '
        f'label="this {hive.model.noun}")',
        "for name, pinned in pins:",
        f'    left.plot(pinned[{x_name}], pinned[{y_name}], "o", mec="black", ms=12, label=name)',
    ]


def _plot_curves_code(hive: Hive, curve: str, *, has_paper_curve: bool) -> list[str]:
    words = as_typed(hive.model).words
    subject = string_literal(curve or TOTAL)
    lines = []
    if has_paper_curve:
        lines += [
            "unchanged = paper.simulate(**{name: settings[name] for name in shared})",
            f'right.plot(unchanged.t, unchanged[{subject}], "0.8", label="{PAPER_CURVE}")',
        ]
    styles = {TOTAL: "k", **(_CASTE_STYLES if words.is_hive else {})}
    for index, name in enumerate(shown_names(curve, words)):
        style = styles.get(name, f"C{index + 2}")  # the first two colours are the castes'
        label = label_code(words.labels[name])
        lines.append(f'right.plot(run.t, run[{string_literal(name)}], "{style}", label={label})')
    return [
        *lines,
        "for name, pinned in pins:",
        "    pinned_run = model.simulate(**pinned)",
        f'    right.plot(pinned_run.t, pinned_run[{subject}], "-.", label=name)',
        'right.set(xlabel="Time")',
    ]
