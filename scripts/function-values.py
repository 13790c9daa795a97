"""Prints src/formula/function_values.txt: each function and its derivatives, from mpmath.

python3 scripts/function-values.py > src/formula/function_values.txt
"""

import mpmath as mp

# A central difference at 1e-300 or on the tail of tanh cancels several hundred digits.
mp.mp.dps = 1200
RELATIVE_STEP = mp.mpf(10) ** -60

SIZES = [1e-300, 1e-17, 1e-8, 0.3, 1 - 2**-30, 1 + 2**-30, 20.0, 400.0, 1e17, 1e300]
PAIR_SIZES = [1e-200, 1.0, 1e17, 1e200]
UNARY = {
    "sqrt": mp.sqrt,
    "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "abs": abs,
    "sign": mp.sign,
    "exp": mp.exp,
    "ln": mp.log,
    "log10": mp.log10,
    "log2": lambda x: mp.log(x, 2),
    "log1p": mp.log1p,
    "expm1": mp.expm1,
    "sin": mp.sin,
    "cos": mp.cos,
    "tan": mp.tan,
    "sec": mp.sec,
    "csc": mp.csc,
    "cot": mp.cot,
    "arcsin": mp.asin,
    "arccos": mp.acos,
    "arctan": mp.atan,
    "sinh": mp.sinh,
    "cosh": mp.cosh,
    "tanh": mp.tanh,
    "sech": mp.sech,
    "csch": mp.csch,
    "coth": mp.coth,
    "arsinh": mp.asinh,
    "arcosh": mp.acosh,
    "artanh": mp.atanh,
    "exp2": lambda x: 2**x,
    "exp10": lambda x: 10**x,
    "sgn": mp.sign,
    "fabs": abs,
    "square": lambda x: x * x,
    "inv": lambda x: 1 / x,
}
BINARY = {"min": min, "max": max, "hypot": mp.hypot, "atan2": mp.atan2}


def signed(sizes):
    return [sign * size for size in sizes for sign in (1, -1)]


def row(name, function, *arguments):
    point = [mp.mpf(x) for x in arguments]
    results = [function(*point)]
    if mp.im(results[0]) != 0:
        print(name, *arguments, "=", "NaN")
        return
    for index, x in enumerate(point):
        step = RELATIVE_STEP * min(abs(x), 1)
        left, right = (function(*point[:index], x + shift, *point[index + 1 :]) for shift in (-step, step))
        results.append((right - left) / (2 * step))
    if all(abs(result) < 1e308 for result in results):
        print(name, *arguments, "=", *(float(result) for result in results))


for name, function in UNARY.items():
    for x in signed(SIZES):
        row(name, function, x)
for name, function in BINARY.items():
    for x in signed(PAIR_SIZES):
        for y in signed(PAIR_SIZES):
            row(name, function, x, y)
for x in [1e-100, 1e-8, 0.3, 1 + 2**-30, 20.0, 1e100]:
    for y in signed([0.25, 1.5]):
        row("pow", mp.power, x, y)
# The slope of a quotient has the square of the divisor, which must be a double too.
for x in signed(PAIR_SIZES):
    for y in signed([1e-150, 0.3, 1e150]):
        row("rational", lambda x, y: x / y, x, y)
