import pytest


@pytest.fixture
def settle(qtbot):
    """Waits until a workspace has nothing more to work out."""

    def wait(workspace):
        def idle():
            return not workspace.solution.running and not any(task.running for task in workspace.tasks)

        qtbot.waitUntil(idle, timeout=60_000)
        # Let the layouts place what has just been shown.
        qtbot.wait(1)

    return wait


@pytest.fixture
def solved(window, settle):
    """The window with the paper's example solved."""
    window.act["solve"].trigger()
    settle(window.workspace)
    return window
