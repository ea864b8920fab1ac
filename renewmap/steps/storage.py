"""`renewmap storage`: plan a day of wind and pumped storage."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from renewmap import wind
from renewmap.config.loading import find_config, load
from renewmap.config.studies import Scenario, Storage
from renewmap.constants import STANDARD_AIR_DENSITY
from renewmap.errors import RenewmapError
from renewmap.export import plant_figures
from renewmap.export.numbers import rounded
from renewmap.export.pages import Section, write_study_page
from renewmap.export.style import house_style
from renewmap.export.tables import write_csv
from renewmap.files import write_json
from renewmap.layers import wind as wind_layers
from renewmap.periods import YEAR
from renewmap.plants import economics
from renewmap.plants.pumped_storage import KWH_PER_M3_PER_M, Scenarios, Schedule, System, solve, wind_scenarios
from renewmap.plants.turbine import load_turbine
from renewmap.steps.session import default_out
from renewmap.steps.study import Outcome, claim, open_records
from renewmap.wind._weibull import Speeds


def storage(name: str, out: Path | None) -> Outcome:
    config = load(find_config(name, "storage"), Storage)
    out = out or default_out(config.name)
    claim(config, out, ["plan.csv", "profit.csv", "frontier.csv"])
    notes: list[str] = []
    physical = _physical_system(config, notes)
    overrides = config.reservoir.model_dump(include={"kwh_per_m3", "pump_kwh_per_m3"}, exclude_none=True)
    system = replace(physical, **overrides)
    schedule = solve(system, config.beta)
    frontier = [solve(system, beta) for beta in _betas(solve(system, 0))]
    warnings = _impossibilities(config, system)
    findings = [*warnings, _verdict("With the configured values" if warnings else "The plan", schedule)]
    summary = {"format": 1, "beta": config.beta, **_facts(system, schedule), "warnings": warnings}
    cases = {"As configured": (system, schedule)}
    if warnings:
        reachable = replace(
            physical,
            min_supply=min(
                config.min_supply, physical.capacity_m3 * physical.kwh_per_m3 / max(physical.demand.kwh.max(), 1e-9)
            ),
        )
        cases["By head and efficiency"] = (physical, solve(reachable, config.beta))
        summary["physical"] = _facts(*cases["By head and efficiency"])
        findings.append(_verdict("With the energy that head and efficiency allow", cases["By head and efficiency"][1]))
    plan = pd.DataFrame(
        {
            "demand_kwh": system.demand.kwh,
            "probability": system.demand.probability,
            "pumped_m3": schedule.pumped_m3,
            "released_m3": schedule.released_m3,
            "sold_m3": schedule.pumped_m3 - schedule.released_m3,
        }
    )
    write_csv(out / "plan.csv", plan)
    write_csv(out / "profit.csv", _profits(system, schedule))
    write_csv(
        out / "frontier.csv",
        [
            {
                "beta": each.beta,
                "pumped_m3": each.pumped_m3,
                "expected_profit": each.expected_profit,
                "profit_sd": each.profit_sd,
            }
            for each in frontier
        ],
    )
    headings = ["Yield (kWh/m³)", "Pumping (kWh/m³)", "Pumped (m³)", "Expected profit", "Its standard deviation"]
    comparison = pd.DataFrame(
        [
            (case, own.kwh_per_m3, own.pump_kwh_per_m3, result.pumped_m3, result.expected_profit, result.profit_sd)
            for case, (own, result) in cases.items()
        ],
        columns=["Case", *headings],
    )
    with house_style():
        risk = (
            "The plan maximises (1 − β) · mean − β · variance of the profit. "
            "Variance is in money squared, so a very small β already gives the cautious plan."
        )
        sections = [
            Section("Result", ["Money is in the currency of the prices, for one day."], comparison),
            Section(
                "The plan",
                ["Water is pumped before the demand is known. What is not released for power is sold."],
                plan.set_axis(["Demand (kWh)", "Probability", "Pumped (m³)", "Released (m³)", "Sold (m³)"], axis=1),
            ),
            Section(
                "Profit and risk",
                [risk],
                figures={
                    "frontier": plant_figures.frontier(frontier, schedule),
                    "profit": plant_figures.profits(system, schedule),
                },
            ),
        ]
        if terms := config.economics:
            parts, cost = economics.p2_terms(terms), _life_cycle_cost(config)
            summary["life_cycle"] = {
                "p1": economics.p1(terms),
                "p2": sum(parts.values()),
                "p2_terms": parts,
                "cost_per_m3": cost,
            }
            findings.append(
                f"Over {terms.years} years the plant costs {rounded(cost)} per m³, if the reservoir is filled every "
                f"day (P₁ = {economics.p1(terms):.2f}, P₂ = {sum(parts.values()):.2f})."
            )
            sections.append(
                Section(
                    "Life-cycle cost",
                    findings[-1:],
                    pd.DataFrame(
                        {"Term of P₂": [term.capitalize() for term in parts], "Share of the investment": parts.values()}
                    ),
                )
            )
        write_json(out / "summary.json", summary)
        write_study_page(out / "report.html", f"{config.name}: wind with pumped storage", findings, sections, notes)
    return Outcome(out / "report.html", findings, notes, comparison)


def _physical_system(config: Storage, notes: list[str]) -> System:
    reservoir, prices = config.reservoir, config.prices
    pumping = _life_cycle_cost(config) if prices.pumping is None else prices.pumping
    if prices.pumping is None:
        notes.append(
            f"Pumping costs {rounded(pumping)} per m³ besides its energy: "
            f"{'the life-cycle cost' if config.economics else 'neither `prices.pumping` nor `economics` is given'}."
        )
    notes.append(
        f"The pump's efficiency is {reservoir.pump_efficiency:g} and the water turbine's "
        f"{reservoir.turbine_efficiency:g}."
    )
    return System(
        wind=_normalised(config.wind_scenarios) if config.wind_scenarios else _from_speeds(config, notes),
        demand=_normalised(config.demand),
        capacity_m3=reservoir.capacity_m3,
        kwh_per_m3=KWH_PER_M3_PER_M * reservoir.head_m * reservoir.turbine_efficiency,
        pump_kwh_per_m3=KWH_PER_M3_PER_M * (reservoir.pump_head_m or reservoir.head_m) / reservoir.pump_efficiency,
        electricity_price=prices.electricity,
        water_price=prices.water,
        pumping_cost=pumping,
        min_supply=config.min_supply,
    )


def _life_cycle_cost(config: Storage) -> float:
    return economics.cost_per_m3(config.economics, 365 * config.reservoir.capacity_m3) if config.economics else 0.0


def _normalised(scenarios: Sequence[Scenario]) -> Scenarios:
    chance = np.array([each.probability for each in scenarios])
    return Scenarios(np.array([each.kwh for each in scenarios]), chance / chance.sum())


def _from_speeds(config: Storage, notes: list[str]) -> Scenarios:
    settings, turbine = config.wind, load_turbine(config.wind.turbine, config.wind.power_curve)
    notes.append(
        f"The wind drives {config.turbines} × {turbine.name} at {settings.hub_height:g} m, without losses. "
        "One speed stands for each day."
    )
    if given := config.weibull:
        height = given.height or settings.hub_height
        scale = (
            wind.log_law(given.c, height, settings.hub_height, settings.roughness)
            if settings.roughness
            else wind.power_law(given.c, height, settings.hub_height, settings.shear)
        )
        notes.append(
            f"At the hub the Weibull has k = {given.k:g} and c = {scale:.2f} m/s, in air of "
            f"{STANDARD_AIR_DENSITY} kg/m³."
        )
        return wind_scenarios(
            Speeds.of(wind.Weibull(given.k, float(scale))), turbine, config.turbines, STANDARD_AIR_DENSITY
        )
    with open_records(config) as records:
        station = records.find(config.station, "`station`")
        breeze = wind_layers.prepare([station], config, records.skies)[0][0]
    speeds, mean, density = (
        breeze.pooled(settings.hub_height, YEAR),
        breeze.at(settings.hub_height)[0].over(YEAR),
        breeze.density.over(YEAR),
    )
    if not speeds or not mean or not density:
        raise RenewmapError(
            f"{station.name} has no usable records: every month needs wind_speed. "
            "Choose another `station`, or give `weibull`."
        )
    notes += [*records.notes, f"Wind at {station.name}: {mean.method}."]
    return wind_scenarios(speeds, turbine, config.turbines, density.value)


def _impossibilities(config: Storage, system: System) -> list[str]:
    held = KWH_PER_M3_PER_M * config.reservoir.head_m
    warnings = []
    if system.kwh_per_m3 > held:
        warnings.append(
            f"Warning: {system.kwh_per_m3:g} kWh/m³ is more energy than the water holds. "
            f"At a head of {config.reservoir.head_m:g} m the limit is {held:.4f}."
        )
    if system.pump_kwh_per_m3 < held:
        warnings.append(
            f"Warning: {system.pump_kwh_per_m3:.4f} kWh/m³ cannot lift the water {config.reservoir.head_m:g} m, "
            f"which takes at least {held:.4f}."
        )
    return warnings


def _betas(boldest: Schedule) -> list[float]:
    """Tenths, and finer steps near 1/σ, where variance and mean weigh alike and the plan really moves."""
    turning = np.geomspace(0.05, 50, 25) / max(boldest.profit_sd, 1e-9)
    return sorted(
        {round(tenth / 10, 1) for tenth in range(11)} | {float(f"{odds / (1 + odds):.3g}") for odds in turning}
    )


def _facts(system: System, schedule: Schedule) -> dict:
    results = {key: getattr(schedule, key) for key in ("pumped_m3", "released_m3", "expected_profit", "profit_sd")}
    return results | {"kwh_per_m3": system.kwh_per_m3, "pump_kwh_per_m3": system.pump_kwh_per_m3}


def _verdict(case: str, schedule: Schedule) -> str:
    action = (
        f"pump {schedule.pumped_m3:,.0f} m³ a day"
        if schedule.pumped_m3 >= 0.5
        else "pumping does not pay, so sell the wind alone"
    )
    return f"{case}: {action}, for an expected profit of {rounded(schedule.expected_profit)}."


def _profits(system: System, schedule: Schedule) -> list[dict[str, float]]:
    return [
        {
            "demand_kwh": system.demand.kwh[row],
            "wind_kwh": system.wind.kwh[column],
            "probability": system.demand.probability[row] * system.wind.probability[column],
            "profit": profit,
        }
        for (row, column), profit in np.ndenumerate(schedule.profit)
    ]
