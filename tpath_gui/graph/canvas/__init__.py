"""The widget that shows and edits a graph.

`viewer` shows a document with the painting of `picture`, and `widget` adds the tools and the keyboard.
"""
