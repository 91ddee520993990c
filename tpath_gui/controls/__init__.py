"""The widgets that every kind of tab is made from."""
