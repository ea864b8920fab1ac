"""A day of wind and pumped storage in two stages: pump before the demand is known, release once it is."""

from dataclasses import dataclass

import highspy
import numpy as np

from renewmap.errors import RenewmapError
from renewmap.plants.turbine import Turbine
from renewmap.wind._weibull import Speeds

KWH_PER_M3_PER_M = 9.81 / 3600
_LEAST_WEIGHT_ON_PROFIT = 1e-4  # among plans of equal risk, take the best
_OUTPUT_BANDS = 10


@dataclass(frozen=True)
class Scenarios:
    kwh: np.ndarray
    probability: np.ndarray


@dataclass(frozen=True)
class System:
    wind: Scenarios
    demand: Scenarios
    capacity_m3: float
    kwh_per_m3: float
    pump_kwh_per_m3: float
    electricity_price: float
    water_price: float
    pumping_cost: float
    min_supply: float = 0.0

    @property
    def gain_per_m3_pumped(self) -> float:
        return self.water_price - self.pumping_cost - self.electricity_price * self.pump_kwh_per_m3

    @property
    def gain_per_m3_released(self) -> float:
        return self.electricity_price * self.kwh_per_m3 - self.water_price


@dataclass(frozen=True)
class Schedule:
    beta: float
    pumped_m3: float
    released_m3: np.ndarray  # for each demand
    profit: np.ndarray  # demands by winds
    expected_profit: float
    profit_sd: float


def solve(system: System, beta: float) -> Schedule:
    """Maximise (1 − β) · mean − β · variance of the profit. No choice changes the wind's share of either."""
    most = np.minimum(system.demand.kwh / system.kwh_per_m3, system.capacity_m3)
    least = system.min_supply * system.demand.kwh / system.kwh_per_m3
    if least.max() > system.capacity_m3 * (1 + 1e-9):
        raise RenewmapError(
            f"The plan is infeasible: meeting {system.min_supply:.0%} of a demand of {system.demand.kwh.max():,.0f} "
            "kWh takes "
            f"{least.max():,.0f} m³, and the reservoir holds {system.capacity_m3:,.0f}. "
            "Lower `min_supply`, or raise `capacity_m3` or `head_m`."
        )
    chance, gain, count = system.demand.probability, system.gain_per_m3_released, len(most)
    # Volumes are in thousandths of the reservoir, and the objective is scaled to match, for the solver's tolerances.
    unit = system.capacity_m3 / 1000
    linear = -max(1 - beta, _LEAST_WEIGHT_ON_PROFIT) * np.r_[system.gain_per_m3_pumped, gain * chance]
    square = 2 * beta * gain**2 * unit * (np.diag(chance) - np.outer(chance, chance))
    scale = np.abs(linear).max() or 1
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", 20.0)
    solver.addVars(count + 1, np.r_[0, np.minimum(least, most)] / unit, np.r_[system.capacity_m3, most] / unit)
    solver.changeColsCost(count + 1, np.arange(count + 1, dtype=np.int32), linear / scale)
    for scenario in range(1, count + 1):
        solver.addRow(0, highspy.kHighsInf, 2, np.array([0, scenario], np.int32), np.array([1.0, -1.0]))
    if np.abs(square).max() > 1e-9 * scale:
        columns, rows = np.triu_indices(count)  # read column by column, this is the lower triangle
        starts = np.r_[0, np.searchsorted(columns, np.arange(count))].astype(np.int32)
        solver.passHessian(
            count + 1,
            len(rows),
            int(highspy.HessianFormat.kTriangular),
            starts,
            (rows + 1).astype(np.int32),
            square[rows, columns] / scale,
        )
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RenewmapError(
            f"HiGHS found no plan for β = {beta:g} ({solver.modelStatusToString(solver.getModelStatus())}). "
            "Check the sizes of prices and volumes."
        )
    pumped, *released = np.round(np.array(solver.getSolution().col_value) * unit, 6).clip(0) + 0
    return evaluate(system, float(pumped), np.array(released), beta)


def evaluate(system: System, pumped: float, released: np.ndarray, beta: float) -> Schedule:
    of_water = system.gain_per_m3_pumped * pumped + system.gain_per_m3_released * released
    profit = of_water[:, None] + system.electricity_price * system.wind.kwh
    chance = np.outer(system.demand.probability, system.wind.probability)
    mean = float((chance * profit).sum())
    return Schedule(beta, pumped, released, profit, mean, float(np.sqrt((chance * (profit - mean) ** 2).sum())))


def wind_scenarios(speeds: Speeds, turbine: Turbine, turbines: int, density: float) -> Scenarios:
    """A day at full power, at rest, or in one of ten bands between. One speed stands for the whole day."""
    output = turbine.power(speeds.values, density) / turbine.rated_kw
    band = np.where(output >= 0.999, _OUTPUT_BANDS + 1, np.ceil(output * _OUTPUT_BANDS)).astype(int)
    chance = np.bincount(band, speeds.shares)
    mean_output = np.bincount(band, speeds.shares * output)[chance > 0] / chance[chance > 0]
    return Scenarios(mean_output[::-1] * turbine.rated_kw * turbines * 24, chance[chance > 0][::-1])
