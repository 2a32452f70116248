"""Rewrites of a coded network that keep its answer, for the tuned engine.

A rule that always pays is called from `simplification`. One that may not is offered by
`reformulations`, and the search then tries the network with it and without.
"""
