from tests.tpath_gui.window.user import User


def test_focus_follows_the_plan_and_the_export_follows_focus(window, qtbot):
    user, solution, focus = User(window), window.workspace.solution, window.canvas.focus
    user.press("F5")
    qtbot.waitUntil(lambda: solution.proved, timeout=30_000)
    window.canvas.setFocus()
    user.press("X", "]")
    dialog = window.exporter.export(window.workspace)
    assert dialog.request.options.focus and dialog.request.edit == solution.plan.edits[0]
    dialog.reject()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    window.canvas.setFocus()
    user.press("Del")
    assert focus.wanted and focus.shown.marks.plan.edits == ("ab",)
    user.press("Ctrl+Z")
    solution.apply()
    assert "be" in focus.shown.marks.walk and focus.shown.marks.plan is None
