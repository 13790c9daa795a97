"""Times heyoka and REBOUND's IAS15 on 100 Kepler orbits with e = 0.5, and prints the results as JSON.

A peer that is not installed is left out. Compiling and setting up are not timed.
"""

import json
import math
import time

START = [0.5, 0.0, 0.0, math.sqrt(3)]
END = 200 * math.pi
REPEATS = 10


def heyoka_runs():
    import heyoka

    x, y, u, v = heyoka.make_vars("x", "y", "u", "v")
    pull = -((x * x + y * y) ** -1.5)
    for tolerance in [None, 1e-15, 1e-14, 1e-13, 1e-12]:
        options = {"tol": tolerance} if tolerance else {}
        taylor = heyoka.taylor_adaptive([(x, u), (y, v), (u, x * pull), (v, y * pull)], START, **options)

        def prepare():
            taylor.time, taylor.state[:] = 0.0, START
            return lambda: taylor.propagate_until(END), lambda: list(taylor.state)

        yield tolerance, prepare


def ias15_runs():
    import rebound

    for tolerance in [None, 1e-8, 1e-7, 1e-6]:

        def prepare():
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


def measured(tolerance, prepare):
    """The tolerance is None for the peer's default. After whole periods the exact solution is back at the start."""
    best = math.inf
    for _ in range(REPEATS):
        integrate, state = prepare()
        began = time.perf_counter()
        integrate()
        best = min(best, time.perf_counter() - began)
    return {"tolerance": tolerance, "seconds": best, "error": math.dist(state(), START)}


results = {}
for name, runs in [("heyoka", heyoka_runs), ("IAS15", ias15_runs)]:
    try:
        results[name] = [measured(*run) for run in runs()]
    except ImportError:
        pass
print(json.dumps(results))
