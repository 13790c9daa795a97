// Compiled loops change the speed and nothing else, and what has been compiled is used again or freed.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BODIES } from '../../bench/work.js';
import { loadBuiltEngine } from '../../scripts/engine.js';

const [compiling, plain] = [await loadBuiltEngine(), await loadBuiltEngine()];
const { Module, Instance } = WebAssembly;

function reportOf(engine, setup) {
  const simulation = new engine.Simulation(setup);
  while (!simulation.advance(1));
  const { runs } = simulation.report();
  simulation.free();
  return runs.map((run) => ({ ...run, seconds: 0 }));
}

/** Runs `work` with another constructor in place of one of WebAssembly's. */
function replacing(name, construct, work) {
  const original = WebAssembly[name];
  WebAssembly[name] = new Proxy(original, { construct: (_, parameters) => construct(...parameters) });
  try {
    return work();
  } finally {
    WebAssembly[name] = original;
  }
}

/** The engine would hide a module that fails, by stepping plainly. */
function compiledReport(setup) {
  const faults = [];
  const watched = (name, work) => {
    const Original = WebAssembly[name];
    const construct = (...parameters) => {
      try {
        return new Original(...parameters);
      } catch (error) {
        faults.push(error.message);
        throw error;
      }
    };
    return replacing(name, construct, work);
  };
  const report = watched('Module', () => watched('Instance', () => reportOf(compiling, setup)));
  assert.deepEqual(faults, [], setup);
  return report;
}

function plainReport(setup) {
  const refuse = () => assert.fail('this browser compiles nothing');
  return replacing('Module', refuse, () => reportOf(plain, setup));
}

function assertSameBitsForAllMethods(setup) {
  const methods = plain.methods(`${setup}&methods=rk4`).filter(({ objection }) => objection === null);
  assert.ok(methods.length > 20);
  for (const link of methods.map(({ id }) => `${setup}&methods=${id}`)) {
    assert.deepEqual(compiledReport(link), plainReport(link), link);
  }
}

/** Some seventy steps of the problem's usual length, which take in several reviews of the guess. */
function shortRun(problem) {
  return `problem=${problem}&t=${70 * plain.describe(`problem=${problem}`).h}`;
}

for (const { id } of plain.problems()) {
  test(`every method gives the bits of the plain code on ${id}`, () => assertSameBitsForAllMethods(shortRun(id)));
}

for (const [kind, setup] of [
  ['with uneven steps', 'problem=kepler&periods=1&h=2pi/60&jitter=0.3'],
  ['with plain sums and a loose tolerance', 'problem=kepler&periods=1&h=2pi/60&sums=plain&stage-tol=1e-6'],
  ['where roots are in doubt', 'problem=pendulum&h=1.5&t=30'],
  ['on an eccentric orbit with long steps', 'problem=kepler&e=0.95&h=9&t=90'],
  ['on a hyperbola', 'problem=kepler&q0=1,0&p0=-2,0.5&h=30&t=300'],
  ['where a part of a split fails', 'problem=spherical-pendulum&h=0.8&t=20'],
  ['on a stiff problem', 'problem=oscillator&k=1e6&h=0.1&t=4'],
  ['where doubles fail', 'problem=custom&hamiltonian=p^2/2-1/cosh(q)^2&q0=352&p0=2&h=0.1&t=4'],
  ['where H leaves its domain', 'problem=custom&hamiltonian=p^2/2+sqrt(q)&q0=1&p0=-1&h=0.1&t=4'],
  ['on an H that is not separable', 'problem=custom&hamiltonian=exp(p*q/9)*(p^2+tan(q)^2)^1.1&q0=0.5&h=0.1&t=4'],
  [
    'with functions of two arguments',
    'problem=custom&hamiltonian=hypot(1,p)+min(q^2,1e17)+max(q,0)^3+atan2(q,2+q^2)&h=0.1&t=4',
  ],
  [
    'with logarithms and hyperbolic functions',
    'problem=custom&hamiltonian=p^2/2+log1p(q^2)+expm1(q/3)+log2(2+q^2)-sech(q)+tanh(q)&h=0.1&t=4',
  ],
  [
    'with inverse hyperbolic functions',
    'problem=custom&hamiltonian=p^2/2+asinh(q)^2+acosh(2+q^2)+atanh(q/9)&h=0.1&t=4',
  ],
  ['where log1p meets an overflow', 'problem=custom&hamiltonian=p^2/2+log1p(exp(q))&q0=712&p0=0&h=0.1&t=4'],
]) {
  test(`and ${kind}`, () => assertSameBitsForAllMethods(setup));
}

const LORENZ = "problem=custom&equations=x'=10*(y-x);y'=x*(28-z)-y;z'=x*y-8/3*z&h=0.01&t=0.7";

for (const [kind, setup] of [
  ['on a system of dimension 3 that has no H', LORENZ],
  ['on a single unknown', "problem=custom&equations=y'=cos(t)-y^3&h=0.1&t=4"],
  ['on a driven and damped system', "problem=custom&equations=x''=cos(t)-sin(x)-x'/5&h=0.1&t=4"],
  ['where the energy comes from the work', "problem=custom&equations=x''=-x^3;y''=-sin(y)&q0=1,2&h=0.1&t=4"],
]) {
  test(`and ${kind}`, () => assertSameBitsForAllMethods(setup));
}

test('a system with no H does run as compiled code', () => {
  for (const method of ['rk4', 'irk6', 'dopri5']) {
    let modules = 0;
    const count = (bytes) => {
      modules += 1;
      return new Module(bytes);
    };
    // The first run compiles the formulas, which leaves only the method's loop for the second.
    const setup = `${LORENZ.replace('x*y', 'x*y^3')}&reference=off`;
    reportOf(compiling, `${setup}&methods=euler`);
    replacing('Module', count, () => reportOf(compiling, `${setup}&methods=${method}`));
    assert.ok(modules >= 1, method);
  }
});

const MODIFIED = {
  sundman: ['cgp2', 'cgp3-exact', 'irk2', 'irk16', 'glm4', 'implicit-euler', 'rk4'],
  reversible: ['cgp2', 'irk6', 'verlet', 'kahan-li8'],
  naive: ['irk4', 'symplectic-euler', 'verlet', 'rk4'],
  projected: ['cgp2', 'glm4', 'verlet', 'rk4', 'dopri5', 'dop853'],
};

for (const [modifier, ids] of Object.entries(MODIFIED)) {
  test(`and with the modifier ${modifier}`, () => {
    for (const setup of [
      'problem=kepler&e=0.9&periods=1&h=2pi/100',
      'problem=pythagorean&h=0.02&t=2',
      'problem=driven-pendulum&t=4',
      'problem=custom&hamiltonian=p^2/2+q^4/4&pace=1/(1+q^2)&t=4',
    ]) {
      for (const link of ids.map((id) => `${setup}&methods=${id}:${modifier}`)) {
        assert.deepEqual(compiledReport(link), plainReport(link), link);
      }
    }
  });
}

const RULES = {
  'with a shared force': 'v+=h/2*a(x);x+=h*v;v+=h/2*a(x)',
  'with times of its own': 'g=F(q,t+h/3);q+=h*p/m+h^2*g/m/2;p+=h*F(q,t)',
  'in y and f': 'k=f(t,y);y+=h/4*(k+3*f(t+h/2,y+2*h/3*k))',
};

for (const [kind, rule] of Object.entries(RULES)) {
  test(`and for an update rule ${kind}`, () => {
    const setups = ['kepler', 'driven-pendulum', 'argon', 'solar-system'].map(shortRun);
    const modifier = rule.includes('y') ? 'sundman' : 'naive';
    for (const setup of [
      ...setups.map((setup) => `${setup}&methods=custom`),
      `${shortRun('kepler')}&methods=custom,custom:${modifier}&jitter=0.3&sums=plain&chart=lyapunov`,
    ]) {
      const link = `${setup}&update=${rule}`;
      assert.deepEqual(compiledReport(link), plainReport(link), link);
    }
  });
}

test('another step or parameter compiles nothing', () => {
  const setup = (x) =>
    `problem=custom&hamiltonian=p^2/2-a*cos(q)&params=a:${x}&h=${x / 9}&t=3&methods=cgp2,verlet,dopri5`;
  let modules = 0;
  const count = (bytes) => {
    modules += 1;
    return new Module(bytes);
  };
  replacing('Module', count, () => reportOf(compiling, setup(1.3)));
  assert.ok(modules >= 3);
  modules = 0;
  replacing('Module', count, () => reportOf(compiling, setup(1.7)));
  assert.equal(modules, 0);
});

test('a thousand edits of a formula leave no code behind', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const instances = [];
  const remember = (module, imports) => {
    const instance = new Instance(module, imports);
    instances.push(new WeakRef(instance));
    return instance;
  };
  replacing('Instance', remember, () => {
    for (let edit = 0; edit < 1000; edit++) {
      const terms = [...String(edit)].map((digit, place) => `sin(q^${place + 1})^${Number(digit) + 2}`);
      reportOf(compiling, `problem=custom&hamiltonian=p^2/2+${terms.join('+')}&methods=verlet&h=0.01&t=0.02`);
    }
  });
  await setImmediate();
  collect();
  const alive = instances.filter((instance) => instance.deref()).length;
  assert.ok(instances.length >= 1000);
  assert.ok(alive <= 100, `${alive} of ${instances.length} instances are alive`);
});

test('a formula that is long enough to be compiled in parts keeps its bits', () => {
  const setup = `${BODIES}&methods=rk4:sundman,irk4:sundman&h=0.01&t=0.03`;
  assert.deepEqual(compiledReport(setup), plainReport(setup));
});
