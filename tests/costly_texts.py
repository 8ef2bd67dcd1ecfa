"""The costliest texts that we can write, each for another part of the server's work.

Each takes a number, so that no two are alike and no cache can answer.
"""

_STATES = "bcefghijlmno"
_SPRING = "a = 1 in [0.5, 2]\nx' = a * y\nx(0) = 1\ny(0) = 0\n"


def _ring(number, *, term):
    """Return twelve states that swing for ever, each with this term too."""
    lines = [f"a = 1 in [0.5, 2]  # {number}"]
    for index, state in enumerate(_STATES):
        after, before = _STATES[(index + 1) % len(_STATES)], _STATES[index - 1]
        lines += [f"{state}' = a * ({after} - {before}) + {term}", f"{state}(0) = {index}"]
    return "\n".join(lines)


def slow_to_read(number):
    """Return 8,000 characters, each of whose terms has twelve derivatives."""
    return f"q = {'/'.join(_STATES * 310)}\n" + _ring(number, term="q")


def endless(number):
    """Return a spring that is far too quick for its time span."""
    return _SPRING + f"y' = -{1e6 + number} * x"


def slow_steps(number):
    """Return about the most powers, the slowest operation, that the page will read."""
    powers = "+".join(f"(x+{90 + index})^a" for index in range(320))
    return _SPRING + f"y' = -x + 1e-9 * ({powers}) + 1e-12 * {number}"


def just_affordable(number):
    """Return chaos, which is solved again and again, and whose map uses all of its budget."""
    return (
        f"r = 28 in [20, 40]\ns = 10 in [8, 12]\nx' = s * (y - x)\ny' = x * (r - z) - y\n"
        f"z' = x * y - 8 / 3 * z\nx(0) = 1.{number}\ny(0) = 1\nz(0) = 1\nt_end = 100"
    )


def slow_to_draw(number):
    """Return twelve curves that swing hundreds of times, and hundreds of formulas to typeset."""
    quantities = "".join(f"\nq{index}=b^{index}/c" for index in range(480))
    return _ring(number, term="0") + "\nt_end = 60" + quantities


COSTLY_TEXTS = [slow_to_read, endless, slow_steps, just_affordable, slow_to_draw]
