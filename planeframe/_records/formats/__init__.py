"""File formats, one to a file. Each has a ``NAME``, ``recognises(head)`` and ``read(lines)``, which gives channels.

They are found by themselves. A file that none recognises is read as a table.
"""
