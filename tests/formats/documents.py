"""Small XCSP3 documents, and their solutions by brute force."""

import io

from tupelo.formats import read

from oracle import Twin

XYZ = '<var id="x"> 0..2 </var> <var id="y" as="x"/> <var id="z" as="x"/>'


def instance(constraints, variables=XYZ):
    """The variables start on line 2 and, if they take one line, the constraints on line 4."""
    return (
        '<instance format="XCSP3" type="CSP"><variables>\n'
        f"{variables}\n</variables><constraints>\n{constraints}\n</constraints></instance>\n"
    )


def table(scope, rows, tag="supports"):
    return f"<extension><list> {scope} </list><{tag}> {rows} </{tag}></extension>"


def group(template, *calls):
    return f"<group>{template}{''.join(f'<args> {call} </args>' for call in calls)}</group>"


def load(document):
    return read(io.BytesIO(document.encode() if isinstance(document, str) else document))


def model(constraints, variables=XYZ):
    return load(instance(constraints, variables))


def scopes(problem):
    return [" ".join(constraint.scope) for constraint in problem.constraints]


def solutions(problem):
    """By the model's own checks of its constraints."""
    twin = Twin()
    twin.domains = {name: list(domain) for name, domain in problem.variables.items()}
    twin.rules = [
        (c.scope, lambda *values, c=c: c.holds(list(values))) for c in problem.constraints
    ]
    return set(twin.solutions())
