"""A `Problem` as integers: variables and values get numbers, and rules become arrays.

`coder.code` does it all, and returns a `network.Network`.
"""
