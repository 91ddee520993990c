from PySide6.QtCore import Qt

from solver.formats.choices import ScheduleChoices
from tpath_gui.importing import work
from tpath_gui.importing.form import ChoiceForm


def test_a_schedules_choices(qtbot):
    text = "Task,Hours,Due\nA,1,01/02/2026\nB,2,02/01/2026"
    form = ChoiceForm(work.read(text, ScheduleChoices()))
    qtbot.addWidget(form)
    form.show()
    assert form.first_unclear() is form.boxes["dates"] and not form.boxes["rows"].isVisible()
    with qtbot.waitSignal(form.changed) as signal:
        qtbot.keyClick(form.boxes["dates"], Qt.Key.Key_End)
    assert [task.due for task in work.read(text, signal.args[0]).schedule.tasks] == [1, 5]
