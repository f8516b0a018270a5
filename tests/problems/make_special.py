"""Prints special.jsonl: values, gradients and Hessians from mpmath, at 60 digits."""

import json

import mpmath as mp

mp.mp.dps = 60


def normcdf(x):
    return mp.erfc(-x / mp.sqrt(2)) / 2


def erfcinv(y):
    return mp.findroot(lambda x: mp.log(mp.erfc(x) / y), mp.sqrt(abs(mp.log(y))))


def tcdf(t, df):
    tail = mp.betainc(df / 2, 0.5, 0, df / (df + t * t), regularized=True) / 2
    return tail if t < 0 else 1 - tail


def gamma_p(a, x):
    return mp.gammainc(a, 0, x, regularized=True)


def betacdf(x, a, b):
    return mp.betainc(a, b, 0, x, regularized=True)


def fcdf(x, m, n):
    return betacdf(m * x / (m * x + n), m / 2, n / 2)


def nctcdf(t, df, shift):
    """For t >= 0, as a Poisson mixture of beta distributions (Lenth, 1989)."""
    x, half = t * t / (t * t + df), shift * shift / 2
    terms = ((shift / mp.sqrt(2)) ** j / mp.gamma(mp.mpf(j) / 2 + 1)
             * betacdf(x, mp.mpf(j + 1) / 2, df / 2) for j in range(140))
    return normcdf(-shift) + mp.exp(-half) * mp.fsum(terms) / 2


def inverse(cdf, bracket):
    return lambda p, *shapes: mp.findroot(lambda x: cdf(x, *shapes) - p, bracket, solver="anderson")


def density(cdf):
    return lambda x, *shapes: mp.diff(lambda u: cdf(u, *shapes), x)


def dbinom(k, n, p):
    return mp.binomial(n, k) * p**k * (1 - p) ** (n - k)


def dpois(k, mean):
    return mp.exp(-mean) * mean**k / mp.factorial(k)


CASES = {
    "normcdf(x)": (normcdf, [[-30], [-1.5], [0.25], [6]]),
    "normcdf(x,y,z)": (lambda x, y, z: normcdf((x - y) / z), [[1, 2.5, 0.5]]),
    "normpdf(x)": (mp.npdf, [[-30], [0.5]]),
    "norminv(x)": (lambda p: -mp.sqrt(2) * erfcinv(2 * p), [[1e-100], [0.025], [0.75]]),
    "erfinv(x)": (mp.erfinv, [[1e-20], [-0.3], [0.999999]]),
    "erfcinv(x)": (erfcinv, [[1e-80], [0.2], [1.5]]),
    "tcdf(x,y)": (tcdf, [[-1e6, 3], [-2, 10], [0.125, 1.5], [9, 40]]),
    "chi2cdf(x,y)": (lambda x, df: gamma_p(df / 2, x / 2), [[0.001, 30], [3.84, 1], [90, 50]]),
    "betacdf(x,y,z)": (lambda x, a, b: mp.betainc(a, b, 0, x, regularized=True),
                       [[1e-8, 4, 17], [0.3, 0.5, 0.5], [0.9, 2, 12]]),
    "dt(x,y)": (density(tcdf), [[-2, 10], [30, 1.5]]),
    "qt(x,y)": (inverse(tcdf, (1, 5)), [[0.975, 10], [0.9, 2.5]]),
    "nctcdf(x,y,z)": (nctcdf, [[2, 12, 2.5], [1.5, 4, -0.5]]),
    "df(x,y,z)": (density(fcdf), [[2.5, 3, 12]]),
    "pf(x,y,z)": (fcdf, [[2.5, 3, 12], [0.01, 9, 4]]),
    "qf(x,y,z)": (inverse(fcdf, (3, 4)), [[0.95, 3, 12]]),
    "dchisq(x,y)": (density(lambda x, df: gamma_p(df / 2, x / 2)), [[3.84, 1], [90, 50]]),
    "qchisq(x,y)": (inverse(lambda x, df: gamma_p(df / 2, x / 2), (10, 12)), [[0.95, 5]]),
    "dbeta(x,y,z)": (density(betacdf), [[0.3, 0.5, 4]]),
    "qbeta(x,y,z)": (inverse(betacdf, (0.01, 0.3)), [[0.025, 4, 17]]),
    "dgamma(x,y,z)": (density(lambda x, a, rate: gamma_p(a, rate * x)), [[1.5, 2.5, 3]]),
    "pgamma(x,y,z)": (lambda x, a, rate: gamma_p(a, rate * x), [[1.5, 2.5, 3]]),
    "qgamma(x,y,z)": (inverse(lambda x, a, rate: gamma_p(a, rate * x), (0.1, 1)), [[0.3, 2.5, 3]]),
    "dbinom(3,20,x)": (lambda p: dbinom(3, 20, p), [[1e-9], [0.4]]),
    "pbinom(3.5,20,x)": (lambda p: mp.fsum(dbinom(k, 20, p) for k in range(4)), [[0.1], [0.99]]),
    "dpois(4,x)": (lambda mean: dpois(4, mean), [[0.01], [9]]),
    "ppois(4,x)": (lambda mean: mp.fsum(dpois(k, mean) for k in range(5)), [[2], [200]]),
    "gamma_p(x,y)": (gamma_p, [[2, 1e-9], [0.5, 0.7], [300, 280]]),
    "gamma_q(x,y)": (lambda a, x: mp.gammainc(a, x, mp.inf, regularized=True),
                     [[2, 600], [0.5, 0.7], [10, 3]]),
    "gamma_p(2.5,x)": (lambda x: gamma_p(2.5, x), [[1e-9], [2], [40]]),
    "gamma_q(3,x)": (lambda x: mp.gammainc(3, x, mp.inf, regularized=True), [[0.5], [600]]),
    "digamma(x)": (mp.digamma, [[1e-9], [1.4616321449683622], [-2.3], [1e12]]),
    "beta(x,y)": (mp.beta, [[0.5, 2.5], [300, 200], [1e-5, 3]]),
    "lbeta(x,y)": (lambda a, b: mp.log(mp.beta(a, b)), [[2, 3], [4e4, 9e4], [1e8, 0.5]]),
    "factorial(x)": (mp.factorial, [[0.5], [20], [150]]),
    "choose(x,y)": (mp.binomial, [[20, 3], [7.5, 2.25], [1000, 500]]),
    "besselj(x,y)": (mp.besselj, [[0, 2], [2.5, 100], [40, 3]]),
    "bessely(x,y)": (mp.bessely, [[0.25, 0.01], [3.5, 30]]),
    "besseli(x,y)": (mp.besseli, [[0, 0.5], [1.5, 300]]),
    "besselk(x,y)": (mp.besselk, [[0.75, 1e-6], [2.5, 300]]),
    "besselj(3,x)": (lambda x: mp.besselj(3, x), [[1e-5], [-7], [1000]]),
    "bessely(1,x)": (lambda x: mp.bessely(1, x), [[0.001], [12]]),
    "lambertw(x)": (lambda x: mp.lambertw(x).real, [[-0.36], [1e-30], [2], [1e100]]),
    "sind(x)": (lambda x: mp.sinpi(x / 180), [[17], [180.0000001], [1e9 + 1]]),
    "cosd(x)": (lambda x: mp.cospi(x / 180), [[-17], [89.9999999]]),
    "tand(x)": (lambda x: mp.tan(mp.pi * x / 180), [[30], [89.999]]),
    "mod(x,y)": (lambda a, b: a - b * mp.floor(a / b), [[7.5, 2], [-7.5, 2], [7.5, -2]]),
    "round(x)": (lambda x: mp.floor(x + 0.5), [[2.4], [-7.6]]),
}

for formula, (f, points) in CASES.items():
    for point in points:
        at, n = [mp.mpf(x) for x in point], len(point)

        def by(*variables):
            # A step in proportion to each argument stays inside the domain.
            sizes = [abs(x) or 1 for x in at]
            orders = [variables.count(i) for i in range(n)]
            scaled = mp.diff(lambda *t: f(*[x + s * u for x, s, u in zip(at, sizes, t)]),
                             [0] * n, orders, h=mp.mpf(10) ** -18)
            return float(scaled / mp.fprod(sizes[i] for i in variables))

        print(json.dumps({"f": formula, "at": point, "fx": by(),
                          "gradient": [by(i) for i in range(n)],
                          "hessian": [by(i, j) for i in range(n) for j in range(n)]}))
