#!/usr/bin/env python3
"""Check values for the activity models and the cubic equations of state.

From the repository's root, with Python's standard library alone:

    python3 testdata/model_check_values.py > testdata/model_check_values.json

This shares no code and no derivation with the program, which has closed forms of ln gamma and ln phi. Here each model
is only its energy as the textbooks define it: the excess Gibbs energy of a liquid, or the residual Helmholtz energy of
a fluid. Activity coefficients, fugacity coefficients and the pressure are numerical derivatives of that energy.

The binary parameters and the states are synthetic. Groups, sizes and critical constants come from configs/constants.
"""

import cmath
import csv
import json
import math
from pathlib import Path

R = 8.314462618  # J/(mol K)
CONSTANTS = Path(__file__).resolve().parent.parent / "configs" / "constants"


# Numerical methods


def derivative(f, at):
    """Returns f'(at) by a complex step, which subtracts nothing and so is exact to rounding."""
    step = 1e-30
    return f(complex(at, step)).imag / step


def partial_molar(extensive, moles):
    """Returns the derivative of extensive(moles) in each amount."""
    return [derivative(lambda n: extensive(moles[:i] + [n] + moles[i + 1:]), moles[i]) for i in range(len(moles))]


def fractions(amounts):
    total = sum(amounts)
    return [amount / total for amount in amounts]


def dot(a, b):
    return sum(u * v for u, v in zip(a, b))


def column(matrix, j):
    return [row[j] for row in matrix]


def bisect(f, low, high):
    """Returns where f changes sign between low and high."""
    positive_at_low = f(low) > 0
    for _ in range(60):
        middle = (low + high) / 2
        if (f(middle) > 0) == positive_at_low:
            low = middle
        else:
            high = middle
    return low


# Activity models. Each returns gE/RT as a function of the mole fractions.


def a_plus_b_over_t(a, b, t):
    return [[a_ij + b_ij / t for a_ij, b_ij in zip(a_row, b_row)] for a_row, b_row in zip(a, b)]


def exponentials(matrix):
    return [[math.exp(value) for value in row] for row in matrix]


def nrtl(inputs):
    """Renon and Prausnitz (1968): gE/RT = sum_i x_i (sum_j x_j tau_ji G_ji)/(sum_j x_j G_ji)."""
    tau = a_plus_b_over_t(inputs["tau_a"], inputs["tau_b_K"], inputs["T_K"])
    every = range(len(tau))
    g = [[math.exp(-inputs["alpha"][i][j] * tau[i][j]) for j in every] for i in every]
    return lambda x: sum(x[i] * sum(x[j] * tau[j][i] * g[j][i] for j in every) / dot(x, column(g, i)) for i in every)


def wilson(inputs):
    """Wilson (1964): gE/RT = -sum_i x_i ln(sum_j x_j Lambda_ij)."""
    lambdas = exponentials(a_plus_b_over_t(inputs["lambda_a"], inputs["lambda_b_K"], inputs["T_K"]))
    return lambda x: -sum(x_i * cmath.log(dot(x, row)) for x_i, row in zip(x, lambdas))


def combinatorial(x, r, q, power=1.0):
    """Guggenheim and Staverman's gE/RT with z = 10. Dortmund UNIFAC takes r to the power 3/4 in its first term."""
    volumes = [r_i**power for r_i in r]
    size = sum(x_i * cmath.log(volume / dot(x, volumes)) for x_i, volume in zip(x, volumes))
    shape = sum(x_i * q_i * cmath.log(q_i / dot(x, q) / (r_i / dot(x, r))) for x_i, r_i, q_i in zip(x, r, q))
    return size + 5 * shape


def residual(areas, tau):
    """The residual gE/RT of molecules or groups with the given total areas: -sum_i area_i ln(sum_j theta_j tau_ji)."""
    theta = fractions(areas)
    return -sum(area * cmath.log(dot(theta, column(tau, i))) for i, area in enumerate(areas))


def uniquac(inputs):
    """Abrams and Prausnitz (1975), with the q' of Anderson and Prausnitz (1978) in the residual part."""
    tau = exponentials(a_plus_b_over_t(inputs["tau_a"], inputs["tau_b_K"], inputs["T_K"]))
    r, q, q_prime = inputs["r"], inputs["q"], inputs["q_prime"]
    return lambda x: combinatorial(x, r, q) + residual([x_i * q_i for x_i, q_i in zip(x, q_prime)], tau)


def unifac(variant, compounds, t):
    """Fredenslund, Jones and Prausnitz (1975), subgroup by subgroup; Weidlich and Gmehling (1987) for Dortmund."""
    assignment, tables = UNIFAC_VARIANTS[variant]
    molecules = [dict(item.split(":") for item in compound[assignment].split(";")) for compound in compounds]
    ids = sorted({subgroup for molecule in molecules for subgroup in molecule})
    counts = [[int(molecule.get(subgroup, 0)) for subgroup in ids] for molecule in molecules]
    subgroups = [look_up(SUBGROUPS, tables, subgroup_id=subgroup) for subgroup in ids]
    group_r = [float(subgroup["R"]) for subgroup in subgroups]
    group_q = [float(subgroup["Q"]) for subgroup in subgroups]
    mains = [subgroup["main_group_id"] for subgroup in subgroups]

    def psi_of(m, n):
        if m == n:
            return 1.0
        pair = look_up(INTERACTIONS, tables, main_m=m, main_n=n)
        return math.exp(-(float(pair["a"]) + float(pair["b"]) * t + float(pair["c"]) * t * t) / t)

    psi = [[psi_of(m, n) for n in mains] for m in mains]
    r = [dot(row, group_r) for row in counts]
    q = [dot(row, group_q) for row in counts]
    areas = [[count * q_k for count, q_k in zip(row, group_q)] for row in counts]
    power = 0.75 if variant == "dortmund" else 1.0

    def excess_gibbs(x):
        mixed = residual([dot(x, column(areas, k)) for k in range(len(ids))], psi)
        unmixed = dot(x, [residual(own, psi) for own in areas])
        return combinatorial(x, r, q, power) + mixed - unmixed

    return excess_gibbs


def gammas(excess_gibbs, x):
    """ln gamma_i is the derivative of n gE/RT in n_i."""
    return [math.exp(ln) for ln in partial_molar(lambda n: sum(n) * excess_gibbs(fractions(n)), x)]


# Cubic equations of state


def temperature_function(model, inputs, i):
    """Returns a(T)/a(Tc) of component i."""
    reduced = inputs["T_K"] / inputs["tc_K"][i]
    s = 1 - math.sqrt(reduced)
    if model == "psrk":  # Mathias and Copeman
        c1, c2, c3 = inputs["mathias_copeman"][i]
        return (1 + c1 * s) ** 2 if reduced > 1 else (1 + c1 * s + c2 * s**2 + c3 * s**3) ** 2
    w = inputs["omega"][i]
    if model == "srk":  # Soave
        kappa = 0.480 + 1.574 * w - 0.176 * w**2
    elif model == "pr":  # Peng and Robinson
        kappa = 0.37464 + 1.54226 * w - 0.26992 * w**2
    else:  # Stryjek and Vera
        kappa = 0.378893 + 1.4897153 * w - 0.17131848 * w**2 + 0.0196554 * w**3
        kappa += inputs["kappa1"][i] * (1 + math.sqrt(reduced)) * (0.7 - reduced)
    return (1 + kappa * s) ** 2


class Cubic:
    """A binary at one temperature: "pr", "srk" or "prsv" with van der Waals mixing, or "psrk" with a gE model."""

    def __init__(self, model, inputs, excess_gibbs=None):
        self.model, self.inputs, self.excess_gibbs = model, inputs, excess_gibbs
        self.rt = R * inputs["T_K"]
        self.a, self.b = [], []
        for i, (tc, pc) in enumerate(zip(inputs["tc_K"], inputs["pc_Pa"])):
            self.a.append(inputs["Omega_a"] * (R * tc) ** 2 / pc * temperature_function(model, inputs, i))
            self.b.append(inputs["Omega_b"] * R * tc / pc)

    def mix(self, x):
        """Returns the mixture's a and b."""
        b = dot(x, self.b)
        if self.model == "psrk":  # Holderbaum and Gmehling (1991)
            excess = self.excess_gibbs(x) + dot(x, [cmath.log(b / b_i) for b_i in self.b])
            pure = dot(x, [a_i / b_i for a_i, b_i in zip(self.a, self.b)])
            return b * (pure + self.rt * excess / self.inputs["A1"]), b
        a12 = math.sqrt(self.a[0] * self.a[1]) * (1 - self.inputs["k12"])
        return x[0] ** 2 * self.a[0] + 2 * x[0] * x[1] * a12 + x[1] ** 2 * self.a[1], b

    def helmholtz(self, a, b, v):
        """Returns the molar residual Helmholtz energy over RT, at the molar volume v."""
        if self.model in ("srk", "psrk"):
            attraction = cmath.log(1 + b / v)
        else:
            root2 = math.sqrt(2)
            attraction = cmath.log((v + (1 + root2) * b) / (v + (1 - root2) * b)) / (2 * root2)
        return -cmath.log(1 - b / v) - a / (b * self.rt) * attraction

    def volume(self, x, p, phase):
        """Returns the smallest molar volume that has the pressure p for a liquid, and the largest for a vapor."""
        a, b = (value.real for value in self.mix(x))

        def excess_pressure(v):
            return self.rt * (1 / v - derivative(lambda volume: self.helmholtz(a, b, volume), v)) - p

        grid = [b * (1 + 1e-3 * 1.1**k) for k in range(240)]
        above = [excess_pressure(v) > 0 for v in grid]
        crossings = [k for k in range(len(grid) - 1) if above[k] != above[k + 1]]
        k = crossings[0] if phase == "liquid" else crossings[-1]
        return bisect(excess_pressure, grid[k], grid[k + 1])

    def state(self, x, p, phase):
        """Returns Z and each phi. ln phi_i is the derivative of the residual A/RT in n_i at constant volume, less ln Z."""
        v = self.volume(x, p, phase)
        z = p * v / self.rt
        potentials = partial_molar(lambda n: sum(n) * self.helmholtz(*self.mix(fractions(n)), v / sum(n)), x)
        return z, [math.exp(potential) / z for potential in potentials]

    def bubble(self, x):
        """Returns the bubble pressure and the vapor, by successive substitution from nearly pure component 1 at 1 MPa."""
        p, y = 1e6, [0.99, 0.01]
        for _ in range(2000):
            liquid, vapor = self.state(x, p, "liquid")[1], self.state(y, p, "vapor")[1]
            terms = [x_i * in_liquid / in_vapor for x_i, in_liquid, in_vapor in zip(x, liquid, vapor)]
            change = abs(sum(terms) - 1) + abs(fractions(terms)[0] - y[0])
            p, y = p * sum(terms), fractions(terms)
            if change < 1e-13:
                assert abs(y[0] - x[0]) > 1e-3, "the trivial solution"
                return p, y
        raise ArithmeticError("no bubble point")


# The built-in constants


def read(name):
    with open(CONSTANTS / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


COMPOUNDS = {row["name"]: row for row in read("compounds.csv")}
SUBGROUPS = read("unifac_subgroups.csv")
INTERACTIONS = read("unifac_interactions.csv")
FLUIDS = {(row["model"], row["cas"]): row for row in read("cubic.csv")}

# For each variant: the column that assigns its groups, and its tables, of which the first that has a value counts.
UNIFAC_VARIANTS = {
    "original": ("unifac_groups", ["original"]),
    "dortmund": ("dortmund_groups", ["dortmund"]),
    "psrk": ("psrk_groups", ["psrk-published", "original"]),
}


def look_up(rows, tables, **key):
    for table in tables:
        for row in rows:
            if row["variant"] == table and all(row[name] == value for name, value in key.items()):
                return row
    raise KeyError(key)


# The cases


def case(model, names, inputs, expected):
    return {
        "name": f"{model}: {' + '.join(names)} at {inputs['T_K']} K",
        "model": model,
        "cas": [COMPOUNDS[name]["cas"] for name in names],
        "inputs": inputs,
        "expected": rounded(expected),
    }


def rounded(value):
    """Keeps 12 digits, so that the output hardly depends on the machine."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [rounded(item) for item in value]
    return float(f"{value:.12g}")


def activity_cases():
    names = ["methanol", "water", "ethyl acetate", "acetone", "1-butanol"]
    # No matrix but alpha is symmetric, so that swapped indexes show. A case takes the top left corner of each.
    a = [[0, 0.4, -0.7, 0.1, 0.3], [-0.2, 0, 0.9, -0.5, 0.6], [0.5, -0.3, 0, 0.2, -0.1], [-0.4, 0.8, 0.15, 0, 0.25],
         [0.35, -0.6, 0.45, -0.15, 0]]
    b = [[0, -90, 410, 120, 55], [330, 0, 520, 640, 870], [75, 290, 0, -60, 180], [210, 35, 95, 0, 140],
         [-130, 260, 20, 165, 0]]
    alpha = [[0, 0.31, 0.42, 0.25, 0.36], [0.31, 0, 0.2, 0.47, 0.39], [0.42, 0.2, 0, 0.28, 0.33],
             [0.25, 0.47, 0.28, 0, 0.45], [0.36, 0.39, 0.33, 0.45, 0]]
    r = [float(COMPOUNDS[name]["uniquac_r"]) for name in names]
    q = [float(COMPOUNDS[name]["uniquac_q"]) for name in names]
    q_prime = [0.96, 1.0, q[2], q[3], 0.88]
    states = [(322.0, [0.23, 0.77]), (368.0, [0.0, 1.0]), (341.0, [0.12, 0.61, 0.27]), (355.0, [0.0, 0.83, 0.17]),
              (309.0, [0.11, 0.34, 0.08, 0.26, 0.21])]
    for t, x in states:
        n = len(x)

        def corner(matrix, sign=1):
            return [[sign * value for value in row[:n]] for row in matrix[:n]]

        parameters = {
            nrtl: {"tau_a": corner(a), "tau_b_K": corner(b), "alpha": corner(alpha)},
            uniquac: {"tau_a": corner(a), "tau_b_K": corner(b, -1), "r": r[:n], "q": q[:n], "q_prime": q_prime[:n]},
            wilson: {"lambda_a": corner(a), "lambda_b_K": corner(b, -1)},
        }
        for model, own in parameters.items():
            inputs = {"T_K": t, "x": x, **own}
            yield case(model.__name__, names[:n], inputs, {"gamma": gammas(model(inputs), x)})


def unifac_cases():
    liquids = [
        (["1-propanol", "water"], 337.0, [0.18, 0.82]),
        (["acetone", "heptane"], 301.0, [0.64, 0.36]),
        (["ethyl hexanoate", "ethanol", "water"], 362.0, [0.0, 0.14, 0.86]),
        (["2-phenylethanol", "butanal", "acetic acid", "methanol", "water"], 348.0, [0.07, 0.16, 0.22, 0.24, 0.31]),
    ]
    with_gas = [
        (["carbon dioxide", "heptane"], 327.0, [0.45, 0.55]),
        (["carbon dioxide", "1-propanol"], 296.0, [0.19, 0.81]),
        (["carbon dioxide", "methyl acetate"], 334.0, [0.72, 0.28]),
    ]
    for variant, states in [("original", liquids), ("dortmund", liquids), ("psrk", with_gas)]:
        for names, t, x in states:
            model = unifac(variant, [COMPOUNDS[name] for name in names], t)
            yield case("unifac_" + variant, names, {"T_K": t, "x": x}, {"gamma": gammas(model, x)})


def cubic_inputs(model, compounds, t, k12):
    """Returns the constants of a model, from the rows of cubic.csv that have its temperature function."""
    rows = [FLUIDS["psrk" if model == "psrk" else "ws", compound["cas"]] for compound in compounds]
    coefficients = [[float(c) for c in row["coefficients"].split(";")] for row in rows]
    inputs = {
        "T_K": t,
        "tc_K": [float(row["tc_K"]) for row in rows],
        "pc_Pa": [1000 * float(row["pc_kPa"]) for row in rows],
    }
    if model in ("srk", "psrk"):
        inputs.update(Omega_a=0.42747, Omega_b=0.08664)
    else:
        inputs.update(Omega_a=0.45724, Omega_b=0.07780)
    if model == "psrk":
        inputs.update(mathias_copeman=coefficients, A1=-0.647)
    else:
        inputs.update(omega=[float(row["omega"]) for row in rows], k12=k12)
    if model == "prsv":
        inputs.update(kappa1=column(coefficients, 0))
    return inputs


def cubic_cases():
    # CO2 is below its critical temperature in the first system, and above it in the second.
    systems = [(["carbon dioxide", "pentane"], 281.0, 0.12), (["carbon dioxide", "1-propanol"], 336.0, 0.08)]
    # At 10 kPa the cubic has three roots, so the liquid and the vapor of one composition differ.
    states = [("liquid", 6.5e6, [0.27, 0.73]), ("vapor", 1.4e6, [0.98, 0.02]),
              ("liquid", 1e4, [0.05, 0.95]), ("vapor", 1e4, [0.05, 0.95])]
    for model in ["pr", "srk", "prsv", "psrk"]:
        for names, t, k12 in systems:
            compounds = [COMPOUNDS[name] for name in names]
            inputs = cubic_inputs(model, compounds, t, k12)
            fluid = Cubic(model, inputs, unifac("psrk", compounds, t))
            x = [0.22, 0.78]
            p, y = fluid.bubble(x)
            yield case(model, names, {**inputs, "x": x}, {"P_Pa": p, "y": y})
            for phase, p, z in states:
                compressibility, phi = fluid.state(z, p, phase)
                yield case(model, names, {**inputs, "P_Pa": p, "z": z, "phase": phase}, {"Z": compressibility, "phi": phi})


def main():
    """Prints one JSON object, with a line for each case."""
    sections = []
    for name, cases in [("activity", activity_cases()), ("unifac", unifac_cases()), ("cubic", cubic_cases())]:
        lines = ",\n".join(json.dumps(one) for one in cases)
        sections.append(f'"{name}": [\n{lines}\n]')
    print("{\n" + ",\n".join(sections) + "\n}")


if __name__ == "__main__":
    main()
