import re
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from solver import InputError
from solver.schedules import Period, Schedule, Task
from tpath_gui.export.schedule import render, write
from tpath_gui.picture.schedule.scene import ScheduleFrame, observe


def texts(before, after=None):
    return [
        each.text for each in ElementTree.fromstring(render(before, after, "svg").data).iterfind(".//{*}text")
    ]


def test_the_page_has_before_and_after_with_names_as_text(qapp, course):
    before = course.with_task(5, name="<b>R&D</b> $x$")
    said = texts(before, before.without_due_dates().with_deadlines([(5, 5), (6, 6), (7, 8)]))
    assert {"Before", "After", "15 hours", "10 hours", "<b>R&D</b> $x$", "<b>R&D</b> $x$ due by week 5"} <= {
        *said
    }


def test_a_long_schedule_is_one_page_that_names_its_deadlines(qapp, tmp_path):
    long = Schedule([Period()] * 52, [Task(f"T{n}", 2) for n in range(1, 201)])
    after = long.with_deadlines([(77, 20)])
    assert "T77" in texts(long, after)
    write(long, after, tmp_path / "page.PDF")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "page.PDF").read_bytes())) == 1
    image = QImage.fromData(render(long, after, "png").data)
    assert 1 < image.height() / image.width() < 1.5


def test_a_schedule_that_nobody_finishes_is_still_drawn(qapp, course):
    assert "gives up" in texts(replace(course, reward=1))
    assert "Nobody could keep" in " ".join(texts(course.with_task(4, opens=7)))
    with pytest.raises(InputError, match="no tasks"):
        render(replace(course, tasks=()), None, "pdf")


def test_the_lanes_add_up_to_the_tasks_and_to_the_periods(course):
    schedule = course.with_task(2, hours=0).with_task(3, hours=Fraction(13, 2))
    scene = observe(schedule)
    for time in (None, 0, 4):
        frame = ScheduleFrame(scene, time=time)
        for task, done, planned in zip(schedule.tasks, frame.done, frame.planned, strict=True):
            assert sum(done.values()) + sum(planned.values()) == task.hours * (2 if time is None else 1)
    assert (
        tuple(sum(lane.get(p, 0) for lane in ScheduleFrame(scene).done) for p in range(1, 11))
        == scene.person.work
    )
