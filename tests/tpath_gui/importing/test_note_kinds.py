from tpath_gui.importing import work


def test_a_note_is_known_by_its_kind_and_not_by_its_words():
    opened = work.read_as_meant("Task,Predecessors\nRead,\nDraft,Read\nEdit,each task counts 1\n")
    left_out = [note for note in opened.notes if note not in opened.notes_without("no-effort")]
    assert len(left_out) == 1 and "are estimates" in left_out[0]
    assert any("each task counts 1" in note for note in opened.notes_without("no-effort"))
