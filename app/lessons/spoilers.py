"""Finds the steps that would give an earlier answer away, if both were on one sheet of paper.

On screen, a step opens only after those before it. A worksheet shows several at once.
"""

from .lesson import Lesson, Step, moved_parameters


def worksheet_pages(lesson: Lesson) -> list[list[int]]:
    """Group the steps' numbers, so that no step gives away an answer of its own group.

    Each group starts a new page. A long one may fill several.
    """
    pages: list[list[int]] = []
    for number, step in enumerate(lesson.steps, start=1):
        if not pages or _needs_new_page(step, [lesson.steps[each - 1] for each in pages[-1]]):
            pages.append([])
        pages[-1].append(number)
    return pages


def _needs_new_page(step: Step, steps_above: list[Step]) -> bool:
    if step.starts_new_page is not None:  # only the author knows what the words give away
        return step.starts_new_page
    return any(
        _starts_from_answer(step, earlier) or _shows_answer_among_others(step, earlier)
        for earlier in steps_above
    )


def _starts_from_answer(step: Step, earlier: Step) -> bool:
    """Tell whether the step's hive is the one that the earlier step asks about, or much like it."""
    start, answer = step.hive_before, earlier.hive_after
    moved = moved_parameters(earlier.hive_before, answer)
    if not moved or start.model != answer.model:
        return False
    differences = moved_parameters(start, answer)
    if not differences:
        return True
    # Most hives have a default value, so sharing one does not make two of them alike.
    has_unusual_value = any(name in answer.changed_values for name in moved)
    return has_unusual_value and set(moved).isdisjoint(differences)


def _shows_answer_among_others(step: Step, earlier: Step) -> bool:
    """Tell whether the step's chart is one of many hives, of which the earlier answer is one."""
    start, answer = step.hive_before, earlier.hive_after
    if start.model != answer.model or answer == earlier.hive_before:
        return False
    differences = set(moved_parameters(start, answer))
    if step.printed_chart == "map":
        return differences <= set(start.model.parameters_on_default_axes)
    is_about_same_hive = differences <= set(moved_parameters(earlier.hive_before, answer))
    return is_about_same_hive and step.printed_chart in earlier.hidden_charts
