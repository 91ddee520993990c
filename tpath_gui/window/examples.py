"""The documents of the gallery, which are native files in `resources/examples`."""

from typing import Any

from solver.formats import native
from tpath_gui.paths import resource

EXAMPLES = {
    "paper": "One deletion and one addition get the agent over the critical arc.",
    "procrastination": "Tomorrow always feels cheaper, until there is no tomorrow.",
    "deadline": "A student drops out of a course. With one choice fewer, they pass.",
    "lure": "An arc that the agent never takes is what gets it going.",
    "tie": "Two arcs feel the same, and their order decides.",
    "range": "The plan for one student fails for the next. One more edit serves the whole class.",
    "onboarding": "A realistic plan with named tasks, shortcuts and locked steps.",
    "schedules/term": "A term of four modules: which few dates should move, so that nobody crams?",
    "schedules/course": "A schedule: which few deadlines keep a class from cramming?",
    "schedules/thesis": "A schedule in which work waits for feedback, and people may give up.",
}


def load_example(name: str) -> Any:
    """The graph or schedule with this name in `EXAMPLES`."""
    text = resource("examples", *f"{name}.json".split("/")).read_text(encoding="utf-8")
    if not name.startswith("schedules/"):
        return native.loads(text)
    from solver.schedules import file

    return file.loads(text)
