// The editor offers these systems as starting points. There is at least one of each form that it reads.
import type { Changes } from '../core/settings.js';

export const EXAMPLE_SYSTEMS: Record<string, Changes> = {
  Duffing: { hamiltonian: 'p^2/2 - a*q^2/2 + b*q^4/4', params: 'a:1,b:1', q0: '1.5', p0: '0', h: '0.2', t: '2000' },
  Morse: { hamiltonian: 'p^2/2 + D*(1 - exp(-a*q))^2', params: 'D:1,a:1', q0: '1.5', p0: '0', h: '0.2', t: '2000' },
  Toda: {
    hamiltonian: '(p1^2 + p2^2 + p3^2)/2 + exp(q1 - q2) + exp(q2 - q3) + exp(q3 - q1)',
    q0: '1,2,-1',
    p0: '-1.5,1,0.5',
    h: '0.1',
    t: '1000',
  },
  Magnetic: {
    hamiltonian: '(p1^2 + (p2 - B*(q1 + a*q1^3))^2)/2 + k*q2^2/2',
    params: 'B:1,a:0.1,k:0.05',
    q0: '1,0',
    p0: '0,2',
    h: '0.1',
    t: '1000',
  },
  Potential: { equations: 'V(x) = x^4/4 - x^2/2', q0: '1.5', p0: '0', h: '0.2', t: '2000' },
  Force: { equations: 'F = -k*q/|q|^3', params: 'k:1', q0: '1, 0', p0: '0, 1.2', h: '0.2', t: '2000' },
  'y′ = f(t, y)': { equations: "y' = -k*y + sin(t)", params: 'k:2', y0: '1', h: '0.4', t: '10' },
  Damped: { equations: "x'' + c*x' + k*x = 0", params: 'c:0.1,k:1', q0: '1', p0: '0', h: '0.5', t: '60' },
  'Van der Pol': { equations: "x'' = mu*(1 - x^2)*x' - x", params: 'mu:1', q0: '0.5', p0: '0', h: '0.2', t: '100' },
  Lorenz: {
    equations: "x' = sigma*(y - x)\ny' = x*(rho - z) - y\nz' = x*y - beta*z",
    params: 'sigma:10,rho:28,beta:8/3',
    y0: '1,1,1',
    axes: 'x,z',
    h: '0.01',
    t: '50',
  },
};
