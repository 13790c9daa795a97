"""Times native peers, and prints the results as JSON.

    peers.py kepler                  heyoka and REBOUND's IAS15 on 100 Kepler orbits with e = 0.5
    peers.py eccentric E ERROR       heyoka on 100 Kepler orbits, at tolerances around those that reach this error
    peers.py PROBLEM END ERROR Q P   heyoka from (Q, P), at the loosest tolerances that reach this energy error
    peers.py whfast END STEP Q P     REBOUND's WHFast on the outer solar system from (Q, P), with its safe mode off

A peer that is not installed is left out. Compiling and setting up are not timed.
"""

import json
import math
import sys
import time
from fractions import Fraction

START = [0.5, 0.0, 0.0, math.sqrt(3)]
END = 200 * math.pi
REPEATS = 10
MOST_SECONDS = 3

G = 2.95912208286e-4
MASSES = [1.00000597682, 0.000954786104043, 0.000285583733151, 0.0000437273164546, 0.0000517759138449, 1 / 1.3e8]


def restarter(taylor, start, end):
    def prepare():
        taylor.time, taylor.state[:] = 0.0, start
        return lambda: taylor.propagate_until(end), lambda: list(taylor.state)

    return prepare


def heyoka_kepler(start, **options):
    import heyoka

    x, y, u, v = heyoka.make_vars("x", "y", "u", "v")
    pull = -((x * x + y * y) ** -1.5)
    return heyoka.taylor_adaptive([(x, u), (y, v), (u, x * pull), (v, y * pull)], start, **options)


def tolerance_for(order):
    """heyoka's order is ⌈1 − ln(tolerance)/2⌉."""
    return float(f"{math.exp(2.05 - 2 * order):.2g}")


def heyoka_runs():
    for tolerance in [None, 1e-15, 1e-14, 1e-13, 1e-12]:
        options = {"tol": tolerance} if tolerance else {}
        yield tolerance, restarter(heyoka_kepler(START, **options), START, END)


def ias15_runs():
    import rebound

    for tolerance in [None, 1e-8, 1e-7, 1e-6]:

        def prepare(tolerance: float | None = tolerance):
            simulation = rebound.Simulation()
            simulation.integrator = "ias15"
            simulation.add(m=1)
            simulation.add(x=START[0], vy=START[3])
            if tolerance:
                # The setting moved in REBOUND 5.
                getattr(simulation, "ri_ias15", simulation.integrator).epsilon = tolerance
            planet = simulation.particles[1]
            return lambda: simulation.integrate(END), lambda: [planet.x, planet.y, planet.vx, planet.vy]

        yield tolerance, prepare


def measured(tolerance, prepare, error_of, accuracy=math.inf):
    """The tolerance is None for the peer's default."""
    times = []
    while len(times) < REPEATS and sum(times) < MOST_SECONDS:
        integrate, state = prepare()
        began = time.perf_counter()
        integrate()
        times.append(time.perf_counter() - began)
        if error_of(state()) > accuracy:
            break
    return {"tolerance": tolerance, "seconds": min(times), "error": error_of(state())}


def on_kepler(runs):
    """After whole periods the exact solution is back at the start."""
    return [measured(*run, lambda state: math.dist(state, START)) for run in runs()]


def on_eccentric_kepler(e, accuracy, **options):
    start = [1 - e, 0.0, 0.0, math.sqrt((1 + e) / (1 - e))]
    # Rounding the start changes the period by enough to show at pericentre.
    axis = 1 / (2 / Fraction(start[0]) - Fraction(start[3]) ** 2)
    end = END * float(axis) ** 1.5
    timings = []
    for tolerance in map(tolerance_for, range(14, 25)):
        prepare = restarter(heyoka_kepler(start, tol=tolerance, **options), start, end)
        timings.append(measured(tolerance, prepare, lambda state: math.dist(state, start), accuracy))
    return timings


def heyoka_problem(problem, q, p):
    """Its equations, its energy and its start."""
    import heyoka

    x, y, u, v = heyoka.make_vars("x", "y", "u", "v")
    if problem == "henon-heiles":
        equations = [(x, u), (y, v), (u, -x - 2 * x * y), (v, y**2 - x**2 - y)]
        return equations, (u**2 + v**2 + x**2 + y**2) / 2 + x**2 * y - y**3 / 3, q + p
    if problem == "pendulum":
        return [(x, u), (u, -heyoka.sin(x))], u**2 / 2 - heyoka.cos(x), q + p
    if problem == "morse":
        decay = heyoka.exp(-x)
        return [(x, u), (u, -2 * (1 - decay) * decay)], u**2 / 2 + (1 - decay) ** 2, q + p
    if problem == "toda":
        z, w = heyoka.make_vars("z", "w")
        first, second, third = heyoka.exp(x - y), heyoka.exp(y - z), heyoka.exp(z - x)
        equations = [(x, u), (y, v), (z, w), (u, third - first), (v, first - second), (w, second - third)]
        return equations, (u**2 + v**2 + w**2) / 2 + first + second + third, q + p
    if problem == "elastic-pendulum":
        equations = [(x, u), (y, v / x**2), (u, v**2 / x**3 + heyoka.cos(y) - 10 * (x - 1)), (v, -x * heyoka.sin(y))]
        return equations, (u**2 + v**2 / x**2) / 2 - x * heyoka.cos(y) + 5 * (x - 1) ** 2, q + p
    bodies = [q[3 * i : 3 * i + 3] + [each / mass for each in p[3 * i : 3 * i + 3]] for i, mass in enumerate(MASSES)]
    options = {"masses": MASSES, "Gconst": G}
    return (
        heyoka.model.nbody(6, **options),
        heyoka.model.nbody_energy(6, **options),
        [entry for body in bodies for entry in body],
    )


def to_energy_error(problem, end, accuracy, q, p):
    import heyoka

    equations, energy, start = heyoka_problem(problem, q, p)
    energy_at = heyoka.cfunc([energy], [variable for variable, _ in equations])
    timings = []

    def error_of(state):
        return abs(energy_at(state)[0] / energy_at(start)[0] - 1)

    for tolerance in map(tolerance_for, range(14, 24)):
        prepare = restarter(heyoka.taylor_adaptive(equations, start, tol=tolerance), start, end)
        timings.append(measured(tolerance, prepare, error_of, accuracy))
        # A higher order takes longer steps, and can be the faster.
        times = [timing["seconds"] for timing in timings if timing["error"] <= accuracy]
        if len(times) >= 3 and times[-1] > min(times):
            break
    return timings


def whfast(end, step, q, p):
    import rebound

    def prepare():
        simulation = rebound.Simulation()
        simulation.G, simulation.integrator, simulation.dt = G, "whfast", step
        for i, mass in enumerate(MASSES):
            (x, y, z), (vx, vy, vz) = q[3 * i : 3 * i + 3], (each / mass for each in p[3 * i : 3 * i + 3])
            simulation.add(m=mass, x=x, y=y, z=z, vx=vx, vy=vy, vz=vz)
        # The setting moved in REBOUND 5.
        getattr(simulation, "ri_whfast", simulation.integrator).safe_mode = 0
        energy = simulation.energy()
        return lambda: simulation.integrate(end, exact_finish_time=0), lambda: simulation.energy() / energy

    return [measured(None, prepare, lambda ratio: abs(ratio - 1))]


def installed(peers):
    for name, timings in peers.items():
        try:
            yield name, timings()
        except ImportError:
            pass


problem, *details = sys.argv[1:]
if problem == "kepler":
    peers = {"heyoka": lambda: on_kepler(heyoka_runs), "IAS15": lambda: on_kepler(ias15_runs)}
elif problem == "eccentric":
    peers = {
        "heyoka": lambda: on_eccentric_kepler(*map(float, details)),
        "heyoka with high_accuracy": lambda: on_eccentric_kepler(*map(float, details), high_accuracy=True),
    }
elif problem == "whfast":
    peers = {"WHFast": lambda: whfast(*map(json.loads, details))}
else:
    peers = {"heyoka": lambda: to_energy_error(problem, *map(json.loads, details))}
print(json.dumps(dict(installed(peers))))
