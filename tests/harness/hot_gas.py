"""A real gas as the manual states it, apart from the solver: only the data files are shared."""

import math

import numpy as np
import yaml
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve

from tests.harness.program import ROOT

BOLTZMANN, PLANCK, AVOGADRO = 1.380649e-23, 6.62607015e-34, 6.02214076e23
PARKER_FACTOR = math.pi + math.pi**2 / 4
DATA = ROOT / "data" / "gases"
SPECIES = yaml.safe_load((DATA / "species.yaml").read_text())["species"]
AIR = ("N2", "O2", "NO", "N", "O")


def column(names, key, default=0.0):
    return np.array([float(SPECIES[name].get(key, default)) for name in names])


class Gas:
    """Of atoms and diatomic molecules. Amounts are number densities, and energies are in K."""

    def __init__(self, names):
        self.names, self.mass = names, column(names, "mass")
        self.quantum = np.array([SPECIES[name].get("vibration", [0])[0] for name in names])
        self.is_molecule = self.quantum > 0
        self.formation = column(names, "formation_energy") / (AVOGADRO * BOLTZMANN)
        self.reduced = np.outer(self.mass, self.mass) / np.add.outer(self.mass, self.mass)
        self.diameter, self.omega = (
            np.add.outer(*[column(names, key)] * 2) / 2 for key in ("diameter", "omega")
        )

    def vibration(self, temperature):
        return self.quantum / np.expm1(np.minimum(np.maximum(self.quantum, 1) / temperature, 500))

    def collisions(self, temperature):
        """Of each pair, m3/s."""
        speed = np.sqrt(2 * math.pi * BOLTZMANN * 273 / self.reduced)
        return 2 * self.diameter**2 * speed * (temperature / 273) ** (1 - self.omega)

    def diffusion(self, temperature):
        """n D of each pair, by Chapman and Enskog."""
        rate = (5 - 2 * self.omega) * self.reduced * self.collisions(temperature)
        return 3 * BOLTZMANN * temperature / rate

    def viscosity(self, amounts, temperature):
        """By Wilke's rule."""
        omega = np.diag(self.omega)
        own = 30 * BOLTZMANN * temperature / np.diag(self.collisions(temperature))
        own /= (5 - 2 * omega) * (7 - 2 * omega)
        ratio = np.divide.outer(self.mass, self.mass)
        weights = (1 + np.sqrt(np.divide.outer(own, own)) / ratio**0.25) ** 2
        return (amounts * own / (weights / np.sqrt(8 * (1 + ratio)) @ amounts)).sum()

    def binary_conduction(self, first, temperature):
        """The conductivity of two kinds of atom, and the factor alpha_T by which the first gathers
        where it is hot. `first` is its mole fraction. Both are first approximations.
        """
        x, m, omega = np.array([first, 1 - first]), self.mass, self.omega[0, 1]
        viscous = self.collisions(temperature) * (5 - 2 * self.omega) * (7 - 2 * self.omega)
        pairs = 225 * BOLTZMANN**2 * temperature / (4 * self.reduced * viscous)
        own, cross = np.diag(pairs), pairs[0, 1]
        a, b = (7 - 2 * omega) / 6, 0.8 * (3.5 - omega) * (0.5 + omega)  # A*, and 12/5 of B*
        gap, both = (m[0] - m[1]) ** 2 / m.prod(), m.sum() ** 2 / (4 * m.prod())
        u = 4 / 15 * a - (b + 1) / 12 * m / m[::-1] + gap / 2
        u_y = (
            4 / 15 * a * both * cross**2 / own.prod() - (b + 1) / 12 - 5 / 32 / a * (b - 5) * gap
        )
        u_z = 4 / 15 * a * (both * (cross / own).sum() - 1) - (b + 1) / 12
        resistance = x**2 @ ((1 + u) / own) + 2 * x.prod() * (1 + u_y) / cross
        s = m.sum() / (2 * m[::-1]) * cross / own - 15 / (8 * a) * (m[::-1] - m) / m - 1
        factor = (1 - omega) * (s[1] * x[1] - s[0] * x[0]) / (3 * cross * resistance)
        return (1 + x**2 @ u + 2 * x.prod() * u_z) / resistance, factor

    def log_partition(self, temperature):
        """In a unit volume."""
        value = (2 * math.pi * self.mass * BOLTZMANN * temperature / PLANCK**2) ** 1.5
        value *= column(self.names, "electronic_degeneracy", 1)
        rotor = column(self.names, "symmetry", 1) * column(self.names, "rotational_temperature", 1)
        inner = temperature / rotor / -np.expm1(-np.maximum(self.quantum, 1) / temperature)
        return np.log(value * np.where(self.is_molecule, inner, 1)) - self.formation / temperature

    def energy(self, amounts, temperature):
        held = (1.5 + self.is_molecule) * temperature + self.vibration(temperature)
        return amounts @ (held + self.formation)

    def vibrational_temperature(self, amounts, energy):
        return brentq(lambda t: amounts @ self.vibration(t) - energy, 10, 1e6)

    def relaxation_rates(self, amounts, temperature):
        """Of rotation by Parker, and of vibration by Millikan, White and Park."""
        rotation, vibration = np.zeros((2, len(amounts)))
        for s in np.flatnonzero(self.is_molecule):
            data = SPECIES[self.names[s]]
            limit, ratio = data["parker"][0], data["parker"][1] / temperature
            number = limit / (1 + math.sqrt(math.pi**3 * ratio) / 2 + PARKER_FACTOR * ratio)
            rotation[s] = self.collisions(temperature)[s] @ amounts / number
            a, b = np.transpose([data["millikan_white"][name] for name in self.names])
            slow = 101325 * np.exp(a * (temperature ** (-1 / 3) - b) - 18.42)
            speed = math.sqrt(8 * BOLTZMANN * temperature / (math.pi * self.mass[s]))
            fastest = speed * 3e-21 * (5e4 / temperature) ** 2
            vibration[s] = (amounts / (slow / (BOLTZMANN * temperature) + 1 / fastest)).sum()
        return (
            np.average(rotation, weights=amounts * self.is_molecule),
            np.average(vibration, weights=amounts * self.vibration(temperature)),
        )


def park_reactions():
    for equation, law in yaml.safe_load((DATA / "air5.yaml").read_text())["park"].items():
        sides = [[side.split().count(name) for name in AIR] for side in equation.split("->")]
        partners = [law.get("efficiencies", {}).get(name, 1) for name in AIR]
        yield *np.array(sides), np.array(partners) if "M" in equation else None, law


PARK = list(park_reactions())


def production(gas, amounts, temperature, vibrational):
    """dn/dt of air. Dissociation goes at sqrt(T Tv), and all else at T."""
    rates = np.zeros(len(amounts))
    for before, after, partners, law in PARK:

        def arrhenius(t):
            factor = float(law["molar_factor"]) * 1e-6 / AVOGADRO
            return factor * t ** law["exponent"] * math.exp(-law["activation_temperature"] / t)

        mixed = temperature if partners is None else math.sqrt(temperature * vibrational)
        constant = math.exp((after - before) @ gas.log_partition(temperature))
        net = arrhenius(mixed) * np.prod(amounts**before)
        net -= arrhenius(temperature) / constant * np.prod(amounts**after)
        rates += (after - before) * net * (1 if partners is None else partners @ amounts)
    return rates


def heat_bath(gas, amounts, temperatures, times):
    """The three temperatures and the mole fractions at each time. Air reacts."""
    unit, molecules = amounts.sum(), gas.is_molecule
    start = [temperatures[1] * amounts @ molecules, amounts @ gas.vibration(temperatures[2])]
    total = 1.5 * unit * temperatures[0] + sum(start) + amounts @ gas.formation

    def unpack(state):
        n, rotation, vibration = state[2:] * unit, *state[:2] * unit
        t = (total - rotation - vibration - n @ gas.formation) / (1.5 * n.sum())
        return n, t, rotation / (n @ molecules), gas.vibrational_temperature(n, vibration)

    def rates(_, state):
        n, t, t_r, t_v = unpack(state)
        made = production(gas, n, t, t_v) if gas.names == AIR else 0 * n
        rotational, vibrational = gas.relaxation_rates(np.maximum(n, 0), t)
        rotation = rotational * (t - t_r) * n @ molecules + t_r * made @ molecules
        vibration = vibrational * n @ (gas.vibration(t) - gas.vibration(t_v))
        return np.array([rotation, vibration + made @ gas.vibration(t_v), *made]) / unit

    first = np.array([*start, *amounts]) / unit
    course = solve_ivp(rates, (0, times[-1]), first, "LSODA", times, rtol=1e-7, atol=1e-11)
    return np.array([[*ts, *n / n.sum()] for n, *ts in map(unpack, course.y.T)])


def equilibrium_air(gas, temperature, pressure, oxygen=0.21):
    """Number densities, from the chemical potentials of the two elements."""
    atoms = np.array([[2, 0, 1, 1, 0], [0, 2, 1, 0, 1]])
    whole, logs = pressure / (BOLTZMANN * temperature), gas.log_partition(temperature)

    def amounts(potentials):
        return np.exp(logs + potentials @ atoms)

    def misfit(potentials):
        n = amounts(potentials)
        elements = atoms @ n
        return np.log([n.sum() / whole, elements[1] / elements.sum() / oxygen])

    guess = np.minimum((math.log(whole) - logs[:2]) / 2, math.log(whole) - logs[3:])
    return amounts(fsolve(misfit, guess))


def fay_riddell(density, speed, temperature, radius, wall):
    """The heat flux to a sphere's catalytic nose behind a shock in equilibrium, W/m2.

    J. Aeronaut. Sci. 25, 73 (1958), with their Prandtl and Lewis numbers, 0.71 and 1.4.
    """
    gas = Gas(AIR)
    cold = np.array([0.79, 0.21, 0, 0, 0])

    def enthalpy(n, t):
        return BOLTZMANN * (gas.energy(n, t) + n.sum() * t) / (n @ gas.mass)

    total, pressure = enthalpy(cold, temperature) + speed**2 / 2, density * speed**2
    for _ in range(3):
        edge = brentq(lambda t: enthalpy(equilibrium_air(gas, t, pressure), t) - total, 1500, 12000)
        n = equilibrium_air(gas, edge, pressure)
        pressure = density * speed**2 * (1 - density / (n @ gas.mass) / 2)
    at_wall = cold * pressure / (BOLTZMANN * wall)
    inner, outer = (a @ gas.mass * gas.viscosity(a, t) for a, t in ((at_wall, wall), (n, edge)))
    strain = math.sqrt(2 * pressure / (n @ gas.mass)) / radius
    bound = BOLTZMANN * n @ gas.formation / (n @ gas.mass)
    layer = 0.763 * 0.71**-0.6 * inner**0.1 * outer**0.4 * math.sqrt(strain)
    return layer * (total - enthalpy(cold, wall)) * (1 + (1.4**0.52 - 1) * bound / total)
