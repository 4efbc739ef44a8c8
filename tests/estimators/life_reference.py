"""The life laws and their likelihood as scipy has them, to check ours against."""

import numpy as np
from scipy import optimize, stats

SCIPY = {
    "exponential": lambda scale: (stats.expon, (0, scale)),
    "weibull": lambda shape, scale: (stats.weibull_min, (shape, 0, scale)),
    "normal": lambda mean, sd: (stats.norm, (mean, sd)),
    "lognormal": lambda mu, sigma: (stats.lognorm, (sigma, 0, np.exp(mu))),
    "gamma": lambda shape, scale: (stats.gamma, (shape, 0, scale)),
    "dm": lambda shape, scale: (stats.fatiguelife, (shape, 0, scale)),
    "dn": lambda shape, scale: (stats.invgauss, (shape**2, 0, scale / shape**2)),
}


def log_likelihood(name, parameters, lives):
    law, arguments = SCIPY[name](*parameters)
    with np.errstate(all="ignore"):
        ages = np.stack([lives.time, lives.time_upper, lives.entry])
        lower, upper, entry = np.where(ages > 0, law.logsf(ages, *arguments), 0)
        within = lower + np.log(-np.expm1(upper - lower))
        failed = np.where(lives.time_upper > lives.time, within, law.logpdf(lives.time, *arguments))
        return float(lives.count @ (np.where(lives.failed, failed, lower) - entry))


def b10_deviance(lives, b10, peak):
    def loss(shape):
        return -log_likelihood("weibull", (shape, b10 / (-np.log(0.9)) ** (1 / shape)), lives)

    return 2 * (peak + optimize.minimize_scalar(loss, bounds=(0.1, 20)).fun)


def shape_deviance(lives, shape, peak):
    def loss(log_scale):
        return -log_likelihood("weibull", (shape, np.exp(log_scale)), lives)

    return 2 * (peak + optimize.minimize_scalar(loss, bounds=(0, 12)).fun)
