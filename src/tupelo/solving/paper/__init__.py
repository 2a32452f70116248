"""The algorithms of Samaras and Stergiou (JAIR 24, 2005), and the way to the rest of the paper.

Section         Subject                             Where
2.1.2           piecewise decompositions            tupelo.encodings.piecewise
2.2             the three encodings                 tupelo.encodings.csp, tupelo.encodings.explicit
3.1, 4.1, 5.1   HAC, PW-AC and the other filters    .algorithms.FILTERS, run by .propagation
3.2, 4, 5.2     the FC and MAC algorithms           .algorithms.ALGORITHMS, run by .search
6               problem classes                     tupelo.generators
6               tables and figures                  tupelo.study
6.3.2           frequency constraints               tupelo.model.frequencies

The filters themselves, with Figures 3 and 4, are C++: core/paper/filters.cpp lists them.
"""
