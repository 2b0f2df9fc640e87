"""A sum of two squares is zero."""
def method(pep, n):
    x, a, b = pep.vector(), pep.vector(), pep.vector()
    pep.le(sqnorm(x), 1, label="ball")
    pep.le(sqnorm(a) + sqnorm(b), 0, label="zero")
    pep.maximize(dot(x, x + a))
