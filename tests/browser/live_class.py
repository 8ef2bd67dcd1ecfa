"""What teachers and students do in a live class, for the browser tests."""

from playwright.sync_api import expect

from tests.chromium import go

PHONE = {"size": (390, 660), "has_touch": True, "is_mobile": True}
PROJECTOR = {"size": (1280, 720)}
# A reveal otherwise plays for six seconds in every page, and a dot takes a while to arrive.
STILL = {"reduced_motion": "reduce"}
# Chromium throws like this in a frame whose site may store nothing.
BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
  Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });
}"""


def start_class(page):
    """Press Start a class, and return the query of the students' link."""
    page.click("#start-class")
    _, query = page.get_attribute("#class-link", "href").split("?")
    return f"?{query}"


def type_code(page, code):
    page.fill("#class-code-field", code)
    page.press("#class-code-field", "Enter")


def vote(page, choice):
    """Vote for the choice with this number in the file, and wait until the server has it."""
    page.click(f"button#choice-{choice}")
    expect(page.locator(f"#choice-{choice}")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#class-status")).to_contain_text("You voted")


def expect_count(page, text):
    expect(page.locator("#class-count")).to_have_text(text)


def expect_tally(page, choice_text, *votes):
    """Wait until the tally shows these votes for a choice, one number for each round."""
    row = page.locator("#class-tally tbody tr", has_text=choice_text)
    expect(row.locator(".votes")).to_have_text([str(count) for count in votes])


def assert_a_class_can_vote(teacher, open_page, address):
    """Hold a short class from a loaded page. `open_page` opens a query in another browser."""
    teacher.emulate_media(**STILL)
    go(teacher, "?lesson=energy")
    query = start_class(teacher)
    assert teacher.get_attribute("#class-link", "href") == address + query
    teacher.wait_for_function("() => document.querySelector('#class-qr img').naturalWidth > 0")
    student = open_page(query)
    student.emulate_media(**STILL)
    vote(student, 3)
    expect_count(teacher, "1 of 1 voted")
    teacher.click("#reveal")
    expect(student.locator("#answer")).to_contain_text("Right.")
