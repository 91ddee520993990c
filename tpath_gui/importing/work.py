"""Reading a file or pasted text for the window. No Qt, so a child process can run it."""

import contextlib
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from solver import InputError, Instance
from solver.editing.repairs import positions_rescaled
from solver.formats.choices import Ambiguous, Choices, NoteKind, Report, ScheduleChoices
from solver.formats.disk import FileError, read_bytes
from solver.model.instance import Point
from solver.model.numbers import quote
from tpath_gui.layout import quick_layout, separated, unplaced
from tpath_gui.limits import MOST_ARCS, MOST_VERTICES
from tpath_gui.text import sentence

if TYPE_CHECKING:
    from solver.schedules import Schedule

MEMORY_LIMIT = 4_000_000_000
# A native file up to this size is read in less time than a child takes to answer.
_QUICK_BYTES = 250_000

# A file, or pasted text.
ImportSource = Path | str


@dataclass
class Opened:
    """One reading of a source. With an `error`, `instance` is empty, and `unclear` names any choices to make.

    `stamp` is the file's state just before it was read. `placement` is a quick one for a graph without
    positions, which would take the window a second to work out at its limit. A `schedule` has a guess for
    what is `missing`, such as "periods". `other` is the same list of tasks, read as the other kind.
    `base` is the schedule that pasted tasks join; `schedule` then has its tasks first.
    """

    source: ImportSource
    choices: Choices = field(default_factory=Choices)
    report: Report = field(default_factory=Report)
    instance: Instance = field(default_factory=Instance)
    stamp: os.stat_result | None = None
    placement: dict[str, Point] = field(default_factory=dict)
    error: str = ""
    unclear: tuple[str, ...] = ()
    schedule: "Schedule | None" = None
    missing: tuple[str, ...] = ()
    other: "Opened | None" = None
    base: "Schedule | None" = None

    @property
    def content(self) -> "Instance | Schedule":
        """The schedule, if it is one, or else the graph."""
        return self.schedule or self.instance

    @property
    def as_tasks(self) -> bool:
        """Whether the source is read as a list of tasks that makes a schedule."""
        return isinstance(self.choices, ScheduleChoices)

    @property
    def reason(self) -> str:
        """The error without the file's name."""
        return self.error.removeprefix(f"{self.title}: ")

    @property
    def path(self) -> Path | None:
        """The file, or None for pasted text."""
        return self.source if isinstance(self.source, Path) else None

    @property
    def name(self) -> str:
        """What to call the document."""
        if self.path:
            return self.path.stem
        return "Pasted tasks" if self.schedule else "Pasted graph"

    @property
    def title(self) -> str:
        """What to call the source within a sentence."""
        return self.path.name if self.path else "the pasted text"

    @property
    def native(self) -> bool:
        """Whether Save may write over the file. It writes by extension, so that must be the native one."""
        return self.report.native and self.path is not None and self.path.suffix.lower() == ".json"

    @property
    def notes(self) -> list[str]:
        """What was assumed or dropped, as sentences. The start and the goal have controls of their own."""
        return self.notes_without("unset-end")

    def notes_of(self, kind: NoteKind) -> list[str]:
        """The notes of one kind, as sentences."""
        return [sentence(note.text) for note in self.report.notes if note.kind == kind]

    def notes_without(self, *kinds: NoteKind) -> list[str]:
        """The notes as sentences, but for those of these kinds."""
        return [sentence(note.text) for note in self.report.notes if note.kind not in kinds]

    @property
    def needs_preview(self) -> bool:
        """Whether the user has something to choose, or could get past the error by another choice."""
        chosen = self.report.chosen
        if not self.error:
            # Nothing in a table without a header says what its columns are, or which way its arcs run.
            return self.path is not None and chosen.get("header") is False
        if self.as_tasks and self.report.rows:
            return True
        weights = [chosen[choice] for choice in ("weight", "vertex_weight") if choice in chosen]
        return bool(self.unclear) or any(quote(name) in self.error for name in weights)


def bulleted(sentences: list[str], most: int) -> str:
    """The sentences as a list of at most `most` lines, the last of which counts any that are left out."""
    if len(sentences) > most:
        sentences = [*sentences[: most - 1], f"{len(sentences) - most + 1} more notes are under Options."]
    if len(sentences) == 1:
        return sentences[0]
    return "\n".join(f"•  {text}" for text in sentences)


def is_quick(source: ImportSource) -> bool:
    """Whether the source can be read, or refused, without a pause: a small native file, or no file at all."""
    if not isinstance(source, Path):
        return False
    try:
        if not source.is_file():
            return not source.exists() or source.is_dir()
        if source.stat().st_size > _QUICK_BYTES:
            return False
        with source.open("rb") as file:
            head = b"".join(file.read(400).split())
    except OSError:
        return True
    is_graph = b'"graph":{"format":"tpath"' in head
    is_schedule = b'"format":"tpath-schedule"' in head
    return head.startswith(b"{") and (is_graph or is_schedule)


def read_as_meant(source: ImportSource) -> Opened:
    """The source with no choices made. A list of tasks is a schedule, and its `other` is the graph."""
    graph = read(source, Choices())
    if not graph.report.task_list:
        return graph
    tasks = read(source, ScheduleChoices())
    if graph.error or tasks.schedule or tasks.unclear:
        tasks.other = graph
        graph.other = tasks
        return tasks
    graph.report.note(f"this cannot be a schedule, since {tasks.reason}")
    return graph


def read(source: ImportSource, choices: Choices, base: "Schedule | None" = None) -> Opened:
    """A schedule if the source is one, or if the choices are those of one. Otherwise a graph.

    With a `base`, the source is text whose tasks are added to that schedule.
    """
    opened = Opened(source, choices, base=base)
    try:
        if isinstance(source, Path):
            with contextlib.suppress(OSError):
                opened.stamp = source.stat()
            data = read_bytes(source)
            suffix = source.suffix
        else:
            data = source.encode(errors="replace")
            suffix = ""
        if base is not None and isinstance(choices, ScheduleChoices):
            _read_pasted_tasks(opened, base, choices)
        elif isinstance(choices, ScheduleChoices):
            _read_tasks(opened, data, suffix)
        else:
            _read_graph(opened, data, suffix)
    except InputError as error:
        names_file = isinstance(error, FileError) or str(error).startswith(str(source))
        opened.error = str(error) if names_file else f"{opened.title}: {error}"
        if isinstance(error, Ambiguous):
            opened.unclear = error.choices
    return opened


def _read_tasks(opened: Opened, data: bytes, suffix: str) -> None:
    from solver.schedules import task_lists

    imported = task_lists.read(data, suffix, opened.choices, opened.report, prefer_free=True)
    if imported is None and "task" in opened.report.offers:
        raise Ambiguous("it is unclear which column names the tasks", "task")
    if imported is None:
        raise InputError("read in this way, it is no list of tasks")
    opened.schedule = imported.schedule
    opened.missing = imported.missing


def _read_pasted_tasks(opened: Opened, base: "Schedule", choices: ScheduleChoices) -> None:
    from solver.schedules import task_lists

    opened.schedule = task_lists.with_pasted(base, str(opened.source), opened.report, choices)
    opened.missing = opened.report.chosen.get("missing", ())


def _read_graph(opened: Opened, data: bytes, suffix: str) -> None:
    from solver.formats.reading import read_data

    try:
        instance = read_data(data, suffix, opened.choices, opened.report)
    except InputError:
        from solver.schedules import file  # Only now, since it takes longer to import than a graph to open.

        opened.schedule = file.read(data)
        if opened.schedule is None:
            raise
        opened.report.native = True
        return
    for items, most, kind in (
        (instance.arcs, MOST_ARCS, "arcs"),
        (instance.vertices, MOST_VERTICES, "vertices"),
    ):
        if len(items) > most:
            raise InputError(
                f"the graph has {len(items):,} {kind}, past the window's limit of {most:,}; "
                "the tpath command can still solve and convert it"
            )
    opened.instance = instance
    if not opened.report.native:
        opened.instance = separated(positions_rescaled(instance))
    if opened.instance is not instance:
        opened.report.note("the file's positions are scaled to fit the size of the vertices")
    if unplaced(instance) == len(instance.vertices):
        opened.placement = {v.id: (v.x or 0.0, v.y or 0.0) for v in quick_layout(instance).vertices}
