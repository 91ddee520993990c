import pytest

from tests.tpath_gui.window.user import wait_for_layout


@pytest.fixture
def settle(qtbot):
    """Waits until a workspace has nothing more to work out."""

    def wait(workspace):
        def idle():
            return not workspace.solution.running and not any(task.running for task in workspace.tasks)

        qtbot.waitUntil(idle, timeout=60_000)
        wait_for_layout()

    return wait


@pytest.fixture
def solved(window, settle):
    """The window with the paper's example solved."""
    window.front_actions["solve"].trigger()
    settle(window.workspace)
    return window
