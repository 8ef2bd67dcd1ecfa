"""The HTML around a phase portrait: its numbers beside the plot, and its buttons under it."""

from app.results.nodes import Node, node
from app.results.wording import format_value
from beehive_core.solver.linearization import Matrix, Ray, ordered_eigenvalues

from .parts import Portrait, PortraitControls, RestPoint

ON_A_KINK = (
    "It lies on a kink, so there is no single Jacobian. Each side has its own, whose real "
    "eigenvalues count only if their direction lies in that side."
)
NO_DERIVATIVE = "The rates have no derivative here, so there is no Jacobian."
NONE_FOUND = "No equilibrium was found in this part of the plane."
TOO_MANY = "Each dot is an equilibrium, stable or not. They are too many to list."


def numbers_panel(portrait: Portrait, controls: PortraitControls) -> list[Node]:
    """Return each equilibrium's position, Jacobian and eigenvalues, if they were asked for."""
    if not (controls.shows_jacobians and portrait.has_equilibria):
        return []
    sections = [_section(rest, portrait) for rest in portrait.rest_points]
    if portrait.unlisted_equilibria is not None:
        sections.append(node("p", TOO_MANY))
    return sections or [node("p", NONE_FOUND)]


def eigenvalue_notes(portrait: Portrait) -> list[str]:
    """Return the eigenvalues of each equilibrium as a line of text, or two on a kink."""
    notes = []
    for rest in portrait.rest_points:
        subject = f"Eigenvalues at {_position(rest, portrait)}"
        for side in rest.sides:
            where = f", {side.where}" if rest.is_on_kink else ""
            notes.append(f"{subject}{where}: {format_eigenvalues(side.jacobian)}")
    return notes


def format_eigenvalues(jacobian: Matrix) -> str:
    first, second = ordered_eigenvalues(jacobian)
    if first.imag == 0:
        return f"{format_value(first.real)} and {format_value(second.real)}"
    return f"{format_value(first.real)} ± {format_value(first.imag)}i"


def footer(portrait: Portrait, controls: PortraitControls) -> list[Node]:
    remarks = node("p", [node("span", f"{line} ") for line in portrait.remarks], class_="remarks")
    clear_state = {} if controls.orbit_starts.points else {"disabled": ""}
    buttons = [
        *_axis_menus(portrait, controls),
        node("button", "Add orbit", id="add-orbit", data_action="add-orbit"),
        node("button", "Clear", id="clear-orbits", data_action="clear-orbits", **clear_state),
    ]
    if portrait.has_equilibria and not controls.is_guessing:
        buttons.append(
            node(
                "button",
                "Jacobian",
                id="show-jacobian",
                class_="switch",
                data_switch=controls.jacobian_key,
                aria_pressed=_as_attribute(controls.shows_jacobians),
            )
        )
    return [remarks, node("div", buttons, class_="toolbar")]


def _section(rest: RestPoint, portrait: Portrait) -> Node:
    parts = [
        node("strong", f"{rest.name.capitalize()}: {rest.linearization.kind.value}"),
        node("p", _position(rest, portrait)),
    ]
    if not rest.sides:
        parts.append(node("p", NO_DERIVATIVE))
    if rest.is_on_kink:
        parts.append(node("p", ON_A_KINK, class_="kink"))
    for jacobian, where in rest.sides:
        if rest.is_on_kink:
            parts.append(node("em", where[0].upper() + where[1:]))
        parts += [_matrix(jacobian), _fact("Eigenvalues", format_eigenvalues(jacobian))]
    directions = dict.fromkeys(map(_describe_ray, rest.linearization.rays))
    if directions:
        items = [node("li", text) for text in directions]
        title = "Eigendirections that count" if rest.is_on_kink else "Eigendirections"
        parts += [node("em", title), node("ul", items)]
    return node("section", parts)


def _position(rest: RestPoint, portrait: Portrait) -> str:
    x, y = map(format_value, rest.point)
    return f"{portrait.x_axis.name} = {x}, {portrait.y_axis.name} = {y}"


def _matrix(jacobian: Matrix) -> Node:
    rows = [node("tr", [node("td", format_value(entry)) for entry in row]) for row in jacobian]
    table = node("table", [node("tbody", rows)], aria_label="Jacobian")
    return node("div", [node("span", "Jacobian"), table], class_="matrix")


def _fact(label: str, text: str) -> Node:
    return node("p", [node("span", f"{label} "), node("b", text)])


def _describe_ray(ray: Ray) -> str:
    """Write an eigenvector with a 1 first, so that both of its halves read alike."""
    x, y = ray.direction
    vector = "(0, 1)" if x == 0 else f"(1, {format_value(y / x)})"
    return f"{format_value(ray.rate)} along {vector}"


def _axis_menus(portrait: Portrait, controls: PortraitControls) -> list[Node]:
    if not portrait.axis_choices:
        return []
    chosen = {"Across": portrait.x_axis.name, "Up": portrait.y_axis.name}
    menus = []
    for key, (title, chosen_name) in zip(controls.axis_keys, chosen.items(), strict=True):
        items = [
            node(
                "button",
                name,
                data_key=key,
                data_value=name,
                aria_pressed=_as_attribute(name == chosen_name),
            )
            for name in portrait.axis_choices
        ]
        menus.append(_menu(title, items))
    return menus


def _menu(title: str, items: list[Node]) -> Node:
    popup = node("div", items, class_="popup")
    return node("details", [node("summary", title), popup], class_="menu")


def _as_attribute(is_true: bool) -> str:
    return "true" if is_true else "false"
