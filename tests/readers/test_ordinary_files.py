"""Healthy files as vendors and plants send them, all made up. Each must give its figures, with no warning."""

import numpy as np
import pytest
from support import circuit

from xlpump.readers.curves.curve_file import read_curves
from xlpump.readers.inputs import read_input
from xlpump.readers.logs.profile import load_profile
from xlpump.readers.tables.table import USUAL

approx = pytest.approx
GPM, FT = 0.2271247, 0.3048

# Each with its last curve's first flow and head, in m³/h and m, the count of its curves, and what else it must have.
CURVES = {
    "two units": (
        "Flow (m3/h),Flow (US gpm),Head (m),Head (ft),Eff. (%),NPSHr (m),NPSHr (ft)\n"
        "20,88,50,164,45,2,6.6\n60,264,46,151,70,2.5,8.2\n100,440,38,125,72,4,13.1",
        (20, 50, 1, "efficiency npshr"),
    ),
    "two units under groups": (
        "Capacity,,Total head,,Efficiency,Shaft power\nm3/h,l/s,m,bar,%,kW\n"
        "36,10,50,4.9,55,8.9\n72,20,46,4.5,72,12.5\n108,30,38,3.7,70,16",
        (36, 50, 1, "efficiency power"),
    ),
    "per stage": (
        "Model,VT-10\nNo. of stages,4\nCapacity (gpm),Head per stage (ft),BHP per stage,Bowl efficiency (%)\n"
        "200,50,4.2,60\n400,44,5.6,80\n600,30,6.3,72",
        (200 * GPM, 200 * FT, 1, "power efficiency"),
    ),
    "along rows, with dashes": (
        "Speed,2950,Stages,2\nQ,m3/h,0,30,60,90\nH,m,62,61,59,55\nNPSHr,m,-,-,2.1,2.8\nEfficiency,%,n/a,42,65,76",
        (0, 62, 1, "npshr efficiency speed stages"),
    ),
    "an impeller in eighths": (
        "Impeller dia.:;8.375 in\nSpeed:;1.780 rpm\nFlow (gpm);Head (ft)\n100;60\n200;55\n300;45",
        (100 * GPM, 60 * FT, 1, "speed diameter"),
    ),
    "italian": (
        "Velocità;2950;giri/min\nNumero stadi;3\nPortata (l/s);Prevalenza (m);Rendimento (%)\n"
        "10;61;42\n20;57;70\n30;50;78",
        (36, 61, 1, "efficiency speed stages"),
    ),
    "ruled text": (
        "Kennlinie 2950 U/min\nFlow   Head\nl/s    m\n-----  -----\n10     61\n20     57\n30     50",
        (36, 61, 1, "speed"),
    ),
    "catalogue with its flows in two units": (
        ",m3/h,0,48,60\nPump type,l/min,0,800,1000\nA 65-160,H (m),42,41,40\nA 65-200,H (m),49,48,46",
        (0, 49, 2, ""),
    ),
    "head/stage": ("Q (m3/h);H/stage (m)\n10;9,5\n20;8,4\n30;6,1", (10, 9.5, 1, "")),
    "selection printout": (
        "Pump Performance Datasheet\nCustomer:,Example,Quote no.:,4471\nSize:,3x4-10,Speed:,3550 rpm\n"
        "Rated flow:,400 USgpm,Rated head:,350 ft\nImpeller diameter:,9.5 in,Max impeller:,10 in\n\n"
        "Flow (USgpm),Head (ft),Pump Efficiency (%),Power Required (hp),NPSH Required (ft)\n"
        "100,390,35,28.1,6\n250,378,60,39.8,8\n400,350,70,50.5,13\n\nCurve tolerance per HI 14.6 grade 2B",
        (100 * GPM, 390 * FT, 1, "efficiency power npshr speed diameter"),
    ),
    "german": (
        "Baureihe;NK 65-200\nDrehzahl;2.900 1/min\nLaufraddurchmesser;209 mm\n\n"
        "Förderstrom Q [m³/h];Förderhöhe H [m];Wirkungsgrad η [%];Leistung P2 [kW];NPSH erf. [m]\n"
        "40,0;59,0;52,0;12,4;2,0\n80,0;56,0;73,0;16,7;2,6\n120,0;49,0;79,0;20,3;3,8",
        (40, 59, 1, "efficiency power npshr speed diameter"),
    ),
    "french": (
        "Débit Q (m3/h);Hauteur H (m);Rendement (%);Puissance absorbée (kW);NPSH requis (m)\n"
        "40;59;52;12,4;2\n80;56;73;16,7;2,6\n120;49;79;20,3;3,8",
        (40, 59, 1, "efficiency power npshr"),
    ),
    "catalogue, a model to a row": (
        "Model,Motor (kW),Flow (m3/h),,,\n,,0,6,12,18\nCM 10-2,1.1,32,30,26,19\nCM 10-3,2.2,48,45,39,29",
        (0, 48, 2, ""),
    ),
    "catalogue with two rows of flows": (
        "Type,kW,Q (l/min),100,200,300\n,,Q (m3/h),6,12,18\nCM 2,1.1,H (m),30,26,19\nCM 3,2.2,,45,39,-\nAt 2900 rpm",
        (6, 45, 2, "speed"),
    ),
    "sizes under one heading": (
        "Flow (m3/h),Head (m),,\n,250 mm,230 mm,210 mm\n0,80,68,56\n50,76,64,52\n100,66,53,41",
        (0, 56, 3, "diameter"),
    ),
    "trims under their quantities": (
        ",Head (m),,Power (kW),\nFlow (m3/h),Ø219,Ø200,Ø219,Ø200\n20,62,51,9,7\n60,59,48,14,11\n100,51,39,19,15",
        (20, 51, 2, "power"),
    ),
    "a block for each quantity": (
        "Head (m)\nFlow (m3/h),219 mm,200 mm\n20,62,51\n60,59,48\n100,51,39\n\n"
        "NPSHr (m)\nFlow (m3/h),219 mm,200 mm\n20,2,2.1\n60,2.5,2.7\n100,4,4.4",
        (20, 51, 2, "npshr diameter"),
    ),
    "frequencies": (
        "Speed,2900,rpm\nFrequency,50,Hz\nFlow (m3/h),Head 50 Hz (m),Head 40 Hz (m)\n10,50,31\n30,47,28\n50,41,22",
        (10, 31, 2, "speed"),
    ),
    "side by side": (
        "Pump A,,,Pump B,\nQ (l/s),H (m),,Q (l/s),H (m)\n5,30,,10,42\n10,27,,20,38\n15,21,,30,30",
        (36, 42, 2, ""),
    ),
    "along rows, with units": (
        "Point,,1,2,3\nFlow,m3/h,20,60,100\nTotal head,m,50,46,38\nEfficiency,%,45,70,72\nNPSH3,m,2,2.5,4",
        (20, 50, 1, "efficiency npshr"),
    ),
    "works test with electrics": (
        "Test point,Flow (m3/h),Total Head (m),Voltage (V),Current (A),Power factor,Motor input (kW),Motor eff (%),"
        "Pump input power (kW),Hydraulic power (kW),Pump eff (%),Water temp (°C)\n"
        "1,40,59,400,23,0.85,13.5,92,12.4,6.4,52,21\n2,80,56,400,30,0.87,18.1,92,16.7,12.2,73,21\n"
        "3,120,49,401,36,0.88,22,92,20.3,16,79,22",
        (40, 59, 1, "power efficiency"),
    ),
    "snake case": (
        "flow_m3h,head_m,eff_pct,power_kw,npshr_m\n40,59,52,12.4,2\n80,56,73,16.7,2.6\n120,49,79,20.3,3.8",
        (40, 59, 1, "efficiency power npshr"),
    ),
    "notes and a duty under it": (
        "Q [m3/h]\tH [m]\tNPSH [m]\n20\t50\t2\n60\t46\t2.5\n100\t38\t4\n"
        "\nDuty point\t70\t44\nMax. working pressure\t16\tbar",
        (20, 50, 1, "npshr"),
    ),
    "percent of best": (
        "% BEP,Flow (gpm),TDH (ft),Eff (%),BHP,NPSHR (ft)\n"
        "50,200,120,60,10.1,5\n100,400,105,78,13.6,8\n120,480,92,75,14.9,12",
        (200 * GPM, 120 * FT, 1, "efficiency power npshr"),
    ),
}


@pytest.mark.parametrize("name", CURVES)
def test_curves(write, name):
    content, (flow, head, count, more) = CURVES[name]
    curves = read_curves(write("a.csv", content), "SI" if name == "catalogue, a model to a row" else "")
    last = curves[-1]
    assert (len(curves), last.curves.head.flows[0] * 3600, last.curves.head.values[0]) == approx(
        (count, flow, head), rel=3e-3
    )
    has = {*last.curves.curves, *(each for each in ("speed", "diameter", "stages") if getattr(last, each) > 0)}
    assert (set(more.split()) - has, [str(each) for each in last.reading.remarks if each.matters]) == (set(), [])


# Each with its last pump's rated flow in m³/h, and the inputs that it must have.
LISTS = {
    "refinery": (
        "PROJECT: 4410,,,CLIENT: Example,,REV: C\n"
        "Item No.,Service,Fluid,Oper. Temp. (°C),Sp. Gr. @ P.T.,Visc. @ P.T. (cP),"
        "Vap. Press. (kg/cm2a),Normal Cap. (m3/hr),"
        "Rated Cap. (m3/hr),Suct. Press. (kg/cm2g),Disch. Press. (kg/cm2g),Diff. Press. (kg/cm2),NPSHA (m),"
        "Design Temp (°C),Hyd. Power (kW),Driver Rating (kW),MOC,Remarks\n"
        "10-P-01 A/B,Feed,Naphtha,40,0.7,0.4,0.6,100,110,1,8,7,19,80,21,37,S-5,Note 1",
        (110, "fluid_sg fluid_viscosity fluid_vapor_pressure suction_pressure discharge_pressure driver_power"),
    ),
    "schedule in two rows": (
        "PUMP SCHEDULE\nTAG,SG,FLOW,HEAD,MIN EFF,MOTOR DATA,,,,SUCTION,DISCHARGE,WEIGHT\n"
        ",,(GPM),(FT WG),(%),HP,RPM,VOLTS,PHASE,SIZE (IN),SIZE (IN),(LBS)\nP-1,1,600,75,78,20,1750,460,3,5,4,650",
        (600 * GPM, "duty_head driver_power"),
    ),
    "the NPSH of plant and pump": (
        "Pos.;Förderstrom [m³/h];Förderhöhe [m];Mass density [kg/m3];NPSH Anlage [m];NPSH Pumpe [m]\nP-1;50;30;990;6;3",
        (50, "duty_npsha pump1_npshr fluid_density"),
    ),
    "water works": (
        "Asset ID,Pump Name,No. of Pumps,Duty Flow (l/s),Duty Head (m),Motor Rating (kW),Speed (rpm),"
        "Install Year,"
        "Pipe Dia (mm),Run hours (h/yr)\nWPS-01,Raw water,3,120,28,55,1480,2009,300,6000",
        (432, "duty_head driver_power pump1_speed"),
    ),
    "two units": (
        "Tag,Flow (m3/h),Flow (gpm),Head (m),Head (ft),Temperature (°C),Temperature (°F),SG\nP-1,"
        "100,440,50,164,20,68,1",
        (100, "duty_head fluid_temperature"),
    ),
    "groups of process and pump": (
        ",,Process data,,,,Pump data,,Motor data,\n"
        "Tag,Service,Flow,Head,Density,Viscosity,Efficiency,NPSHr,Power,Speed\n,,m3/h,m,kg/m3,cP,%,m,kW,rpm\n"
        "P-1,Feed,50,40,990,1,70,3,11,2950",
        (50, "duty_head fluid_density pump1_efficiency pump1_npshr driver_power"),
    ),
    "spanish": (
        "LISTA DE BOMBAS\nTAG;Descripción;Fluido;Caudal nominal (m³/h);Altura (m);Temperatura (°C);NPSH disponible (m);"
        "Potencia motor (kW);Observaciones\nB-101;Agua;agua;45,5;32;20;7,5;7,5;Existente",
        (45.5, "duty_head duty_npsha driver_power"),
    ),
    "a column for each pump": (
        "Pump data summary\nTag number,,P-1,P-2\nService,,Feed,Reflux\nFlow,m3/h,50,60\nDifferential head,m,30,40\n"
        "Specific gravity,-,1,0.8\nNPSH available,m,5,6\nWeight,kg,200,250",
        (60, "duty_head fluid_sg duty_npsha"),
    ),
    "areas and totals": (
        "S.No,Equipment Tag,Description,Qty,Capacity (m3/hr),Head (mlc),Motor kW,Type of drive\nAREA 100\n"
        "1,P-101,Feed,2,50,30,7.5,Motor\nAREA 200\n2,P-201,Wash,1,20,25,3.7,Motor\n,Total,,3,,,11.2,",
        (20, "duty_head driver_power"),
    ),
    "database export": (
        "pump_id,description,flow_gpm,tdh_ft,specific_gravity,npshr_ft,motor_hp,last_service\n"
        "P1,Feed,200,90,1.0,8,10,2025-03-01",
        (200 * GPM, "duty_head fluid_sg pump1_npshr driver_power"),
    ),
    "required and available": (
        "Tag,Flow rate (m³/h),Total Dynamic Head (m),NPSH (m),,Design Pressure (barg),Suction nozzle (in),Noise dB(A)\n"
        ",,,Avail.,Req'd,,,\nP-1,50,30,6,3,16,3,82",
        (50, "duty_npsha pump1_npshr"),
    ),
}


@pytest.mark.parametrize("name", LISTS)
def test_lists(write, name):
    content, (flow, keys) = LISTS[name]
    pumps = read_input(write("a.csv", content), None, {}, USUAL).pumps
    assert [getattr(each, "reason", None) or each.unread for each in pumps] == [""] * len(pumps)
    assert (pumps[-1].rated_flow * 3600, set(keys.split()) - pumps[-1].given.keys()) == (approx(flow), set())


def hourly(form):
    return "".join(form.format(hour=hour, flow=30 + 20 * (hour % 2)) + "\n" for hour in range(24))


# Each has a mean flow of 40 m³/h while it runs.
LOGS = {
    "historian": "Tag,FIC-101.PV,PI-102.PV,II-103.PV\nDescription,Feed flow,Discharge,Motor\nUnits,m3/h,barg,A\n"
    + hourly("01-Mar-26 {hour:02}:00:00,{flow},4.2,31"),
    "scada": "Site: Works 4\nExported 2026-03-02\n\nDate;Time;Flow [m³/h];Pressure [bar];Speed [Hz];Power [kW];Status\n"
    + hourly("01.03.2026;{hour:02}:00;{flow},0;4,2;48,5;11,2;Run"),
    "with a totaliser": "DateTime,Flow Rate (m3/h),Totalizer (m3),Velocity (m/s),Signal (%)\n"
    + hourly("3/1/2026 {hour}:00,{flow},1{hour:02},1.4,88"),
    "with least and most": "Timestamp,Flow avg (m3/h),Flow min (m3/h),Flow max (m3/h)\n"
    + hourly("2026-03-01T{hour:02}:00:00+01:00,{flow},20,60"),
    "two units": "Time,Flow (m3/h),Flow (l/s)\n2026-03-01 00:00,36,10\n2026-03-01 01:00,44,12.2",
    "load profile": "Operating point,Flow (% of design),Flow (m3/h),Head (m),Operating hours (h/a)\n"
    "A,60,30,40,3000\nB,100,50,45,3000",
    "shares": "Operating hours per year,4000\nFlow (m3/h),Time share (%)\n30,50\n50,50",
    "hours and shares": "Flow (m3/h),% of time,Hours/year\n30,50,4000\n50,50,4000\nTotal,100,8000",
    "bands": "Flow band (m3/h),Mid flow (m3/h),Hours\n20-40,30,2000\n40-60,50,2000",
    "trend": "Point name,P-101 flow\nInterval,1 h\nTimestamp,Value (m3/h),Quality\n"
    + hourly("2026-03-01 {hour:02}:00,{flow},Good"),
    "shifts": "Shift,Flow (m3/h),Duration (h/day)\nDay,50,8:00\nNight,30,8:00",
}


@pytest.mark.parametrize("name", LOGS)
def test_logs(write, name):
    profile = load_profile(write("a.csv", LOGS[name]), circuit())
    assert np.average(profile.flow, weights=profile.hours * (profile.flow > 0)) * 3600 == approx(40, rel=2e-3)
    assert [note for note in profile.notes if note.startswith("Warning")] == []
