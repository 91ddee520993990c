"""The values that everything else works on: exact numbers, the instance, its faults, and the answer."""
