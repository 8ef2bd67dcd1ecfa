"""One step of a lesson: its question, choices and answer, and what it puts on show around them."""

from typing import Any

from app.lessons.choices import Choice
from app.lessons.folders import LessonSet
from app.lessons.lesson import NO_GUESS, LessonPosition, Step, moved_parameters
from app.lessons.number_question import NumberQuestion, write_number
from app.results.nodes import Node, node
from app.results.wording import OUR_MODEL_NOTICE
from beehive_core.table import exact_text

from .links import Navigation, lesson_link, link_after_lesson, link_before_lesson
from .number_entry import number_field, number_verdict

_SHOWN_PRECISION = 2e-6  # relative: a typed 1/3 need not be repeated with all of its digits


def step_display(
    position: LessonPosition, offered: LessonSet, *, opening_card_count: int = 0
) -> dict[str, Any]:
    """Return the scripts' `StepDisplay`. assets/scripts/lessons/step.mjs explains each key."""
    step = position.step
    is_for_beginners = position.lesson.is_for_beginners
    context = step.context(is_answered=position.is_answered, is_for_beginners=is_for_beginners)
    is_seeking_goal = bool(step.goal) and not position.is_answered
    return {
        "kind": _kind(position),
        "hasGoal": bool(step.goal),
        "asksForNumber": step.number is not None,
        "fingerprint": position.fingerprint,
        "choiceOrder": position.choice_order,
        "panel": _panel(position),
        "ways": _navigation(position, offered, opening_card_count=opening_card_count).for_scripts(),
        "model": step.topic.name,
        "isForBeginners": is_for_beginners,
        "hiveQuery": context.to_query(),
        "mapQuery": "beginner=1" if is_for_beginners else "",
        "charts": step.charts,
        "controls": [step.link_keys[name] for name in step.controls],
        "parameters": list(step.topic.model.link_keys.values()),
        "hasEditor": step.has_editor,
        "editorLine": step.first_rewritten_line,
        "hidden": [] if position.is_answered else step.hidden_charts,
        "goalExplanation": step.nodes(step.explanation) if is_seeking_goal else [],
    }


def heading(title: str, *, counter: str, notice: str = "") -> Node:
    """Return the top of a step or a card."""
    parts = [node("h2", title), node("span", counter, class_="hint counter")]
    if notice:
        parts.append(node("span", notice, class_="hint whose"))
    return node("div", parts, class_="heading")


def _kind(position: LessonPosition) -> str:
    if position.is_answered:
        return "answer"
    if position.step.goal:
        return "goal"
    return "prediction" if position.step.is_prediction else "open question"


def _panel(position: LessonPosition) -> list[Node]:
    lesson = position.lesson
    step = position.step
    panel = [
        heading(
            lesson.title,
            counter=f"Step {position.step_number} of {len(lesson.steps)}",
            notice=OUR_MODEL_NOTICE if lesson.topic.is_ours else lesson.track,
        ),
        node("p", step.nodes(step.question), id="question", tabindex=-1),
    ]
    choices = [
        _choice(choice, position) for choice in lesson.lettered_choices(position.step_number)
    ]
    if choices:
        panel.append(node("div", choices, class_="choices"))
    if step.number is not None:
        panel += _number_part(step.number, position)
    if position.is_answered:
        panel += [_answer(position), _what_moved(step)]
    return panel


def _number_part(question: NumberQuestion, position: LessonPosition) -> list[Node]:
    """Return the field while the question is open, and afterwards any answer of hers, marked."""
    if not position.is_answered:
        return number_field(question)
    if position.typed is None:
        return []
    value = question.value_of(position.typed)
    is_right = question.is_right(value)
    written = write_number(value, error=_SHOWN_PRECISION * abs(value))
    content = [
        node("span", question.with_unit(written), class_="text"),
        node("span", "Your answer", class_="pick"),
        _mark(is_right=is_right),
    ]
    classes = f"choice {'right' if is_right else 'wrong'} chosen"
    return [node("div", content, id="typed-answer", class_=classes)]


def _mark(*, is_right: bool) -> Node:
    mark, meaning = ("✓", "right") if is_right else ("✗", "wrong")
    return node("b", mark, class_="mark", role="img", aria_label=meaning)


def _choice(choice: Choice, position: LessonPosition) -> Node:
    """Return a link while the question is open, and afterwards a row with its marks."""
    content = [
        node("b", choice.letter, class_="letter"),
        node("span", position.step.nodes(choice.text), class_="text"),
    ]
    choice_id = f"choice-{choice.number}"
    if not position.is_answered:
        link = lesson_link(position.name, step=position.step_number, guess=choice.number)
        return node(
            "a", content, id=choice_id, class_="choice", href=link, data_letter=choice.letter
        )

    is_right = choice.number == position.step.answer
    is_chosen = choice.number == position.guess
    classes = ["choice", "right" if is_right else "wrong"]
    if is_chosen:
        classes.append("chosen")
        content.append(node("span", "Your pick", class_="pick"))
    if is_right or is_chosen:
        content.append(_mark(is_right=is_right))
    is_current = "true" if is_chosen else "false"
    return node("div", content, id=choice_id, class_=" ".join(classes), aria_current=is_current)


def _what_moved(step: Step) -> Node:
    before = step.hive_before.values
    after = step.hive_after.values
    moves = [
        f"{step.topic.specs[name].label}: {exact_text(before[name])} → {exact_text(after[name])}"
        for name in moved_parameters(step.hive_before, step.hive_after)
    ]
    moves += step.rewritten_lines
    return node("p", "; ".join(moves), class_="hint moved")


def _answer(position: LessonPosition) -> Node:
    step = position.step
    if step.number is None:
        opening = [node("strong", step.nodes(_answer_opening(step, guess=position.guess)))]
    else:
        opening = number_verdict(step, step.number, typed=position.typed)
    return node("p", [*opening, *step.nodes(step.explanation)], id="answer", tabindex=-1)


def _answer_opening(step: Step, *, guess: int | None) -> str:
    if step.goal:
        return "Here is one way. "
    if not step.choices:
        return ""
    if guess == step.answer:
        return "Right. "
    correction = f"“{step.choices[step.answer - 1]}” is right. "
    if guess == NO_GUESS:
        return correction
    return f"Not quite. {correction}"


def _navigation(
    position: LessonPosition, offered: LessonSet, *, opening_card_count: int
) -> Navigation:
    name = position.name
    number = position.step_number
    if number < len(position.lesson.steps):
        next_link, next_label = lesson_link(name, step=number + 1), "Next"
    else:
        next_link, next_label = link_after_lesson(name, offered)
    back = lesson_link(name, step=number - 1) if number > 1 else ""
    if position.is_answered:
        question = lesson_link(name, step=number)
        return Navigation(
            next=next_link, next_label=next_label, back=back, previous_screen=question
        )
    if number > 1:
        previous_screen = lesson_link(name, step=number - 1, guess=NO_GUESS)
    else:
        previous_screen = link_before_lesson(name, offered, opening_card_count=opening_card_count)
    return Navigation(
        next=next_link,
        next_label=next_label,
        back=back,
        reveal=lesson_link(name, step=number, guess=NO_GUESS),
        previous_screen=previous_screen,
    )
