"""Checks on the pump and its driver."""

import math

import numpy as np

from xlpump.circuit.assessment import Assessment
from xlpump.circuit.checks.findings import Finding, Findings, not_checked, verdict
from xlpump.circuit.model.machines import CORRECTION_DUE
from xlpump.hydraulics import heads, power, similarity, viscosity
from xlpump.units import kinds
from xlpump.units.kinds import FLOW, HEAD, NUMBER, POWER, RATE
from xlpump.units.kinds import VESSEL_PRESSURE as ABSOLUTE

TYPICAL_RISE_TO_SHUTOFF = 0.2
PARALLEL_RISE_TO_SHUTOFF = 0.1
RATED_REGION = (0.8, 1.1)


def casing_pressure(a: Assessment) -> Findings:
    suction = a.max_suction_pressure
    for rating in a.ratings:
        pump, highest, design = rating.pump, rating.max_discharge_pressure, rating.pump.casing_design_pressure
        from_shutoff = rating.curves is not None and rating.curves.head.first == 0
        basis = "at shutoff" if from_shutoff else "at the first point of its curve" if rating.curves else "at its duty"
        basis = (
            "at the relief valve's setting"
            if pump.displaces and pump.relief_pressure > 0
            else f"{basis} and maximum suction"
        )
        reaches = f"{a.label(pump)} reaches {a.show(highest, ABSOLUTE)} {basis}"
        if np.isnan(highest).all():
            highest = a.rated.balance.discharge_pressure
            reaches = f"{a.label(pump)} discharges at {a.show(highest, ABSOLUTE)}"
        yield not_checked("The discharge pressure is not calculated.", np.isnan(highest))
        yield not_checked(f"{reaches}; its casing design pressure is not given.", np.isnan(design) & ~np.isnan(highest))
        figures = f"{reaches}; the casing is designed for {a.show(design, ABSOLUTE)}."
        yield from verdict(
            "fail", highest - design, highest > design, figures, "Specify a stronger casing, or limit the pressure."
        )
        if not (from_shutoff or pump.displaces):
            likely = suction + heads.with_margin(highest - suction, TYPICAL_RISE_TO_SHUTOFF)
            advice = (
                f"With 20 % more head at shutoff it would reach {a.show(likely, ABSOLUTE)}: ask for the shutoff head."
            )
            yield Finding("warn", likely > design, f"{figures} {advice}")


def rated_duty(a: Assessment) -> Findings:
    case, flow, needed = a.case, a.case.rated_flow, a.rated.balance.head
    if case.displaces:
        delivered = a.delivery(needed)
        yield not_checked("Needs the pump's displacement and speed, and the head.", np.isnan(delivered))
        figures = f"The delivery is {a.show(delivered, FLOW)}, against a rated flow of {a.show(flow, FLOW)}."
        yield from verdict(
            "fail", delivered, delivered < flow * (1 - 1e-6), figures, "Raise the speed or choose a larger pump."
        )
    elif not a.pump_set or np.isnan(needed).all():
        yield not_checked("Needs a pump curve that holds for the liquid, and the head.")
    else:
        head = a.pump_set.head_at(flow)
        yield Finding(
            "fail",
            np.isnan(head),
            f"The rated flow, {a.show(flow, FLOW)}, is not on the pump curve. Choose another pump.",
        )
        figures = (
            f"At the rated {a.show(flow, FLOW)} the curve gives {a.show(head, HEAD)}, and the circuit takes"
            f" {a.show(needed, HEAD)}."
        )
        yield from verdict(
            "fail",
            head,
            head < needed - 1e-6 * np.abs(needed),
            figures,
            "Use a larger impeller, more speed or another pump.",
        )
        density = case.fluid.density
        fall = heads.head(case.suction.static_pressure(density) - a.lowest_suction.static_pressure(density), density)
        yield Finding(
            "warn",
            (fall > 0) & (head < needed + fall),
            f"{figures} At the lowest suction level and pressure it takes {a.show(needed + fall, HEAD)}, and the flow"
            " falls short.",
        )


def dead_head(a: Assessment) -> Findings:
    case = a.case
    if a.why_not_solvable:
        yield not_checked(f"There is no operating point: {a.why_not_solvable}.")
        return
    pumps, static = a.pump_set, a.system_head(0.0)
    stalled = np.isnan(a.operating_flow) & ~(pumps.runs_out(a.system_head) if pumps else np.False_)
    if stalled.any():
        why = a.why_no_operating_point() if stalled.ndim == 0 else ""
        top = f", and the highest pump head {a.show(pumps.head_at(pumps.flow_range()[0]), HEAD)}" if pumps else ""
        yield Finding(
            "fail",
            stalled,
            f"No operating point ({why}). The static head is {a.show(static, HEAD)}{top}. More head is needed.",
        )
    if pumps:
        shutoff = pumps.shutoff_head()
        cold = (
            f"The shutoff head, {a.show(shutoff, HEAD)}, is below the static head, {a.show(static, HEAD)}: the pump"
            " can't start against it. Provide a start-up bypass."
        )
        yield Finding("warn", shutoff < static, cold)
    for point in filter(None, (a.operating, a.normal)):
        for pump, duty in zip(case.pumps, point.duties, strict=True):
            shut_in = (
                f"At {point.name} {a.label(pump)} can't reach the common head of {a.show(duty.head, HEAD)} and delivers"
                " nothing."
            )
            yield Finding("fail", duty.flow == 0, f"{shut_in} Stop it, or match the pumps' heads.")
    yield Finding("pass", ~stalled, f"Every pump delivers against the static head of {a.show(static, HEAD)}.")


def runout(a: Assessment) -> Findings:
    case, pumps = a.case, a.pump_set
    if case.displaces:
        return
    if a.why_not_solvable or not pumps:
        yield not_checked("Needs a pump curve and a system curve.")
        return
    last, beyond = pumps.flow_range()[1], pumps.runs_out(a.system_head)
    figures = (
        f"The curve ends at {a.show(last, FLOW)}, where the circuit takes only {a.show(a.system_head(last), HEAD)}."
    )
    remedy = (
        "Only the control valve keeps the pump on its curve."
        if case.has_control_valve
        else "Throttle the discharge, trim the impeller or slow the pump."
    )
    yield Finding("warn" if case.has_control_valve else "fail", beyond, f"{figures} {remedy}")
    yield Finding("pass", ~beyond, f"The pumps stay within their curve, which ends at {a.show(last, FLOW)}.")


def operating_region(a: Assessment) -> Findings:
    for index, rating in enumerate(a.ratings if not a.case.displaces else []):
        best = rating.best.flow
        yield not_checked("Needs an efficiency curve that shows its peak.", np.isnan(best))
        low, high = similarity.preferred_region(rating.best.specific_speed)
        for point in a.running_points if not np.isnan(best).all() else []:
            share = point.duties[index].flow / best
            ends = RATED_REGION if point is a.rated and a.case.rated_flow > a.case.normal_flow else (low, high)
            figures = (
                f"At {point.name} {a.label(rating.pump)} runs at {a.show(share, RATE)} of its best-efficiency flow, "
                f"{a.show(best, FLOW)}; {a.show(ends[0], RATE)} to {a.show(ends[1], RATE)} is preferred."
            )
            yield from verdict(
                "warn",
                share,
                (share < ends[0]) | (share > ends[1]),
                figures,
                "Choose a pump whose best point is nearer the duty.",
            )


def minimum_flow(a: Assessment) -> Findings:
    for index, pump in enumerate(a.case.pumps if not a.case.displaces else []):
        least = np.fmin(a.normal.duties[index].flow, a.running_points[-1].duties[index].flow)
        yield not_checked("Needs the vendor's minimum continuous flow.", math.isnan(pump.min_flow))
        figures = (
            f"The least flow through {a.label(pump)} is {a.show(least, FLOW)}, against a minimum of"
            f" {a.show(pump.min_flow, FLOW)}."
        )
        remedy = f"Provide a bypass of {a.show(pump.min_flow - least, FLOW)} or more."
        yield from verdict("fail", least - pump.min_flow, least < pump.min_flow, figures, remedy)


def suction_specific_speed(a: Assessment) -> Findings:
    limit = a.case.limits.suction_specific_speed
    for rating, duty in zip(a.ratings, a.rated.duties, strict=True) if not a.case.displaces else []:
        at_best = not np.isnan(rating.best.suction_specific_speed).all()
        nss = rating.best.suction_specific_speed if at_best else duty.suction_specific_speed
        yield not_checked("Needs the speed and NPSHR.", np.isnan(nss))
        where = "its best efficiency point" if at_best else "rated flow"
        figures = (
            f"Nss of {a.label(rating.pump)} is {a.show(nss, NUMBER)} (rpm, gpm, ft) at {where}; the guide is up to"
            f" {limit:,.0f}."
        )
        yield from verdict(
            "warn",
            nss,
            nss > limit,
            figures,
            "Suction recirculation is likely at low flow: choose a slower or double-suction pump.",
        )


def drooping_curve(a: Assessment) -> Findings:
    case = a.case
    together = case.parallel and case.pump_count > 1
    for rating, duty in zip(a.ratings, a.rated.duties, strict=True) if not case.displaces else []:
        if not rating.curves:
            yield not_checked("Needs a pump curve.")
            continue
        label, peak, first = (
            a.label(rating.pump),
            rating.curves.peak_head(),
            rating.curves.head_at(rating.curves.flow_range()[0]),
        )
        droops = peak > first * 1.002  # less is the scatter of a digitised curve
        figures = (
            f"The curve of {label} droops: it peaks at {a.show(peak, HEAD)}, above its {a.show(first, HEAD)} at the"
            " lowest flow."
        )
        remedy = (
            "In parallel the pumps can hunt: choose a curve that rises to shutoff."
            if together
            else "Keep the flow beyond the peak."
        )
        yield Finding("fail" if together else "warn", droops, f"{figures} {remedy}")
        rise = rating.shutoff_head / duty.head - 1
        flat = (
            f"The head of {label} rises {a.show(rise, RATE)} from rated flow to shutoff. In parallel, 10 % or more"
            " shares the flow steadily."
        )
        yield Finding("warn", together and rise < PARALLEL_RISE_TO_SHUTOFF, flat)
        yield not_checked(f"The curve of {label} has no shutoff point.", rating.curves.head.first > 0)
        yield Finding("pass", True, f"The curve of {label} does not droop.")


def motor_load(a: Assessment) -> Findings:
    rated = a.case.driver.power
    for index, rating in enumerate(a.ratings):
        highest, curves = rating.max_power, rating.curves
        if np.isnan(highest).all():
            yield not_checked("Needs the head and the pump's efficiency or power.")
            continue
        whole_curve = curves is not None and not np.isnan(curves.power_at(curves.flow_range()[1], 1.0)).any()
        where = "on its curve" if whole_curve else "at its duty (the end of the curve is not known)"
        if rating.pump.displaces:
            where = "at the relief valve's setting" if rating.pump.relief_pressure > 0 else "at its duty"
        elif (last := a.running_points[-1]) is a.operating:
            yield Finding(
                "warn",
                np.isnan(last.duties[index].power) & (last.balance.flow > a.case.rated_flow),
                f"{a.label(rating.pump)} runs out to {a.show(last.duties[index].flow, FLOW)}, where its power is not"
                " known. Ask for the efficiency or power curve.",
            )
        takes = f"{a.label(rating.pump)} takes up to {a.show(highest, POWER)} {where}"
        choose = (
            "no standard motor is large enough"
            if np.isnan(rating.motor_needed).any()
            else f"with margin that takes a driver of {a.show(rating.motor_needed, POWER)}"
        )
        yield not_checked(f"{takes}; {choose}. The driver's rating is not given.", math.isnan(rated))
        figures = f"{takes}, and the driver is rated {a.show(rated, POWER)}."
        yield from verdict("fail", highest - rated, highest > rated, figures, f"It is overloaded: {choose}.")
        thin = heads.with_margin(highest, power.driver_margin(rated)) > rated * (1 + 1e-9)
        if curves and abs(curves.power_balance - 1) > 0.05:
            apart = a.show(abs(curves.power_balance - 1), RATE)
            yield Finding(
                "warn",
                True,
                f"The power curve is used, and is {apart} from what head and efficiency give: ask the vendor.",
            )
        yield Finding("warn", thin, f"{figures} The margin is thin: {choose}.")


def viscosity_correction(a: Assessment) -> Findings:
    case = a.case
    kinematic = case.fluid.viscosity / case.fluid.density
    at = f"At {a.show(kinematic, kinds.KINEMATIC_VISCOSITY)}"
    if a.viscosity_problem:
        remedy = "Give that, or give the vendor's curve for this liquid with viscosity_correction = false."
        yield Finding(
            "fail", True, f"{at} the water curve doesn't hold, and is not used: {a.viscosity_problem}. {remedy}"
        )
        return
    for rating in a.ratings if not case.displaces else []:
        b = rating.curves.viscous_b if rating.curves else None
        if np.isnan(kinematic).all():
            yield Finding(
                "warn" if rating.curves else "not_checked",
                True,
                "The viscosity is not known, so nothing is corrected for it.",
            )
        elif b is not None:
            factors = (
                f"CQ {a.show(viscosity.flow_factor(b), NUMBER)}, CE {a.show(viscosity.efficiency_factor(b), NUMBER)}"
            )
            yield Finding(
                "pass",
                True,
                f"{at} the curve of {a.label(rating.pump)} is corrected after HI 9.6.7: B {a.show(b, NUMBER)},"
                f" {factors}.",
            )
        elif rating.curves and not rating.pump.viscosity_correction:
            yield Finding("pass", True, f"{at} the curve is used as given, as the case asks.")
        else:
            yield Finding(
                "warn",
                kinematic > CORRECTION_DUE,
                f"{at} a centrifugal pump loses head and efficiency: have the vendor correct for it.",
            )
            yield Finding("pass", True, f"{at} no correction is needed.")


def relief_valve(a: Assessment) -> Findings:
    pressure = a.running_points[-1 if a.operating else 0].balance.discharge_pressure
    for pump in a.case.pumps if a.case.displaces else []:
        yield Finding(
            "warn",
            math.isnan(pump.relief_pressure),
            "A positive displacement pump needs a relief valve: give relief_pressure.",
        )
        figures = (
            f"The discharge is at {a.show(pressure, ABSOLUTE)}, and the relief valve is set at"
            f" {a.show(pump.relief_pressure, ABSOLUTE)}."
        )
        yield from verdict(
            "fail",
            pressure - pump.relief_pressure,
            pressure >= pump.relief_pressure,
            figures,
            "It would lift: raise the setting or cut the loss.",
        )


RULES = (
    casing_pressure,
    rated_duty,
    dead_head,
    runout,
    operating_region,
    minimum_flow,
    suction_specific_speed,
    drooping_curve,
    motor_load,
    viscosity_correction,
    relief_valve,
)
