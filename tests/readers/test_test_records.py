"""One point, as different testers would record it: 100 m³/h from −0.2 to 4.7 barg, for 18 kW at 1,450 rpm."""

import math

import pytest
from support import workbook

import xlpump

HEAD = 4.9e5 / (999.016 * 9.80665)
TORQUE = 18_000 / (2 * math.pi * 1450 / 60)
AMPS = 20_000 / (math.sqrt(3) * 400 * 0.85)
CASE = xlpump.Case.from_dict(
    {
        **{"units": "SI", "fluid": {"sg": 1}, "flow": {"normal": 100}, "pump": {"speed": 1450}},
        "duty": {"head": 50},
        "driver": {"efficiency": 0.9, "power_factor": 0.85, "voltage": 400, "frequency": 50},
        "test": {"suction_bore": 100, "discharge_bore": 100},
    }
)
PLAIN = "Flow (m3/h),Suction (barg),Discharge (barg)"
RECORDS = {
    "US": f"GPM,Suction (inHg vac),Pd (psig),Torque (lb-ft),RPM\n440.29,5.906,68.168,{TORQUE / 1.35582},1450",
    "vacuum": "Q [L/s],Vacuum (mmHg),Delivery gauge (kg/cm2),BHP\n27.778,150.01,4.7927,24.138",
    "dial": "Flow (m3/h),Suction vacuum (bar),Discharge (bar),Motor kW\n100,-0.2,4.7,20",
    "absolute": "Flow (t/h),Inlet abs. pressure (kPa),P2 (barg),P (kW)\n99.9,81.325,4.7,18",
    "lift": "Capacity (m3/h),Suction lift (m),Discharge head (m),P1 (kW)\n100,2.0414,47.974,20",
    "own units": "Flow,Suction,Discharge,Shaft power\n100 m3/h,150.01 mmHg vac,470 kPag,18 kW",
    "phases": f"{PLAIN},I1 (A),I2 (A),I3 (A),Bearing temp (C)\n100,-0.2,4.7,{AMPS - 1},{AMPS},{AMPS + 1},60",
    "electric": f"{PLAIN},Volts,Amps,PF,kW,Vibration (mm/s)\n100,-0.2,4.7,400,{AMPS},0.85,20,2",
    "hertz": "Flow (m3/h),dP (bar),Speed (Hz),Shaft kW\n80,3.136,40,9.216",
    "efficiency": f"% of rated flow,Flow (m3/h),TDH (m),Efficiency (%)\n100,100,{HEAD},75.617",
    "German": "Förderstrom;Saugdruck;Enddruck;Drehmoment;Drehzahl\nm³/h;bar;bar;Nm;1/min\n100;-0,2;4,7;118,54;1450",
    "labelled": f"Shop test of P-1\nSpeed,1160,rpm\n\nPoint,{PLAIN},Power (kW)\nGuarantee,9,0,9,9\n1,80,0,3.136,9.216",
    "one cell": f"Speed: 1160 rpm\nMotor efficiency = 90 %\nVoltage: 3 x 400 V\n{PLAIN},Motor kW\n"
    "80,0,3.136,10.24\n90,0,3,11\n99,0,2.8,12",
    "twice": "Flow (m3/h),Flow (L/s),dP (bar),Head (m),Shaft kW\n100,27.78,4.9,50.0,18",
    "corrected": ",Measured,,,,Corrected,\nNo.,Flow,dP,Shaft power,Speed,Flow,Head\n,m3/h,bar,kW,rpm,m3/h,m\n"
    "1,80,3.136,9.216,1160,100,50",
    "title": f"Field test P-9, 3 March\nTime,{PLAIN},Motor speed (rpm),Amps,Bypass (m3/h)\n"
    f"09:00,100,-0.2,4.7,1450,{AMPS},0",
    "title and speed": f"Witness test,,Rated speed 1450 rpm\n{PLAIN},RPM,BHP\n100,-0.2,4.7,1450,24.138",
    "turned": "Point,,1,2\nFlow,m3/h,100,120\nSuction,barg,-0.2,-0.3\nDischarge,barg,4.7,4\nShaft power,kW,18,19",
}


@pytest.mark.parametrize("name", RECORDS)
def test_each_record_gives_the_same_point_with_no_warning(write, name):
    test = xlpump.pump_test(CASE, write("record.csv", RECORDS[name]))
    point = test.points[0]
    assert (point.flow, point.head, point.power) == pytest.approx((100, HEAD, 18), rel=2e-4)
    assert test.checks["test_readings"].status == "pass"


def test_a_workbook_with_a_word_for_shutoff(tmp_path):
    rows = [["Fire pump"], ["Flow", "Suction", "Discharge"], ["gpm", "psi", "psi"], ["Churn", 50, 170], [500, 45, 150]]
    points = xlpump.pump_test(CASE, workbook(tmp_path / "record.xlsx", rows)).points
    assert (points[0].flow, points[0].head) == (0, pytest.approx(120 * 0.70376, rel=1e-4))


def test_columns_are_named_by_the_user(write):
    path = write("record.csv", "Flow (m3/h),PT-1 (mmHg),PT-2 (bar)\n100,150.01,4.7")
    columns = {"PT-1": "suction vacuum", "PT-2": "discharge pressure"}
    assert xlpump.pump_test(CASE, path, columns=columns).points[0].head == pytest.approx(HEAD, rel=1e-4)


def test_a_mapping_beside_the_file_is_used(cli, write):
    path = write("record.csv", "FT-1 (m3/h),PT-1 (bar),PT-2 (bar),ST-1 (rpm)\n100,-0.2,4.7,1450\n120,-0.3,4,1450")
    assert "read as a test" in cli("map", path).out
    saved = path.with_name("record.csv.map.toml")
    text = (
        saved.read_text().replace('"not used"', '"suction_pressure"', 1).replace('"not used"', '"discharge_pressure"')
    )
    saved.write_text(text)
    assert xlpump.pump_test(CASE, path).points[0].head == pytest.approx(HEAD)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Flow,Suction (mmHg),Discharge (bar)\n100,150,4.7", "vacuum, gauge or absolute"),
        ("Flow,Vacuum,Discharge (bar)\n100,6,4.7", "no unit"),
        ("Flow,Suction (bara),Discharge (bar)\n100,0.8,4.7", "other gauge is absolute"),
        ("Flow,Vacuum (bar),Discharge (bar)\n0,0.1,5\n100,-0.2,4.7", "both signs"),
        (f"{PLAIN}\n100,-2,4.7", "full vacuum"),
        (f"{PLAIN}\n100,-0.2,4.7\n120,,4", "row 3: this point lacks its head"),
        (f"{PLAIN},RPM\n100,-0.2,4.7,1450\n120,0,4,", "row 3: this point lacks its speed"),
        (f"{PLAIN}\n100,-0.2,4.7/4.8", "row 2, column C"),
        (f"{PLAIN}\n1OO,-0.2,4.7", "row 2, column A"),
        (f"{PLAIN},Current (Nm)\n100,-0.2,4.7,120", "its unit is one of torque"),
        ("Flow,Discharge (barg)\n100,4.7", "suction pressure"),
        (PLAIN, "no points|no rows"),
    ],
)
def test_what_is_refused(write, text, words):
    with pytest.raises(xlpump.InputError, match=words):
        xlpump.pump_test(CASE, write("record.csv", text))


@pytest.mark.parametrize(
    "text",
    [
        f"{PLAIN},Head (m)\n100,-0.2,4.7,46",
        f"{PLAIN},Analyser (kW)\n100,-0.2,4.7,20",
        f"{PLAIN}\n100,-0.2,4.7\n\nSecond run\n{PLAIN}\n100,-0.2,4.1",
    ],
)
def test_what_could_change_a_result_warns(write, text):
    test = xlpump.pump_test(CASE, write("record.csv", text))
    assert ([each.head for each in test.points], test.checks["test_readings"].status) == ([pytest.approx(HEAD)], "warn")
