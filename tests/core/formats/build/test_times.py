import math

import pytest

from tests.core.formats.support import read, refusal

DAY = 1706659200  # 31 January 2024
AFTERNOON = DAY + 15 * 3600 + 4 * 60


def timed(*times, name="time"):
    return f"source;target;{name}\n" + "".join(f"a;b;{time}\n" for time in times)


@pytest.mark.parametrize(
    "text",
    [
        "2024-01-31",
        "2024/1/31",
        "31/01/2024",
        "1/31/24",
        "31.01.2024",
        "31-Jan-24",
        "January 31st, 2024",
        "20240131",
    ],
)
def test_dates(text):
    assert read(timed(text, name="Date")).times.tolist() == [DAY]


@pytest.mark.parametrize(
    "text",
    [
        str(AFTERNOON),
        "2024-01-31T15:04:00Z",
        "2024-01-31 16:04:00+01:00",
        "2024-01-31 15:04:00 UTC",
        "1/31/2024 3:04 PM",
        "31.01.2024, 15:04:00,000",
        "Wed, 31 Jan 2024 10:04:00 -0500",
        "Wed, 31 Jan 2024 10:04:00 -0500 (EST)",
        "Wed Jan 31 15:04:00 +0000 2024",
        "31/Jan/2024:08:04:00 -0700",
        "20240131150400",
        "202401311504",
        "2024-01-31 16:04 Europe/Berlin",
        "2024-01-31T16:04:00+01:00[Europe/Berlin]",
        "2024-01-31 10:04:00 America/Port-au-Prince",
        "Wed Jan 31 10:04:00 EST 2024",
        "31.01.2024 16:04 CET",
        "2024-01-31 16:04 GMT+1",
    ],
)
def test_times(text):
    assert read(timed(text)).times.tolist() == [AFTERNOON]


def test_eight_digits_are_dates_if_all_can_be():
    assert read(timed(20240131, 20240201)).times.tolist() == [DAY, DAY + 86400]
    assert read(timed(20240131, 20240132)).times.tolist() == [20240131, 20240132]
    assert read(timed(20240131), time_unit="s").times.tolist() == [20240131]


@pytest.mark.parametrize(
    "content",
    [
        "date,time,from,to\n2024-01-31,15:04,a,b\n",
        "a b 2024-01-31 15:04\n",
        "from to time\na b 31 Jan 2024 15:04\n",
        "2024-01-31 15:04,a,b\n",
        f"a,b,2,{AFTERNOON}\n",
        f"% sym positive\n1 2 1 {AFTERNOON}\n",
    ],
)
def test_columns_of_times(content):
    result = read(content)
    assert (result.times.tolist(), len(result.table.names)) == ([AFTERNOON], 2)


def test_day_or_month_first():
    refusal(timed("01/01/2024", "01/02/2024"), "`date_order=dmy` or `date_order=mdy`", 3)
    assert read(timed("01/02/2024"), date_order="dmy").times[0] == DAY + 86400
    assert read(timed("02/01/2024", "01/31/2024")).times[0] == DAY + 86400
    refusal(timed("31/01/2024", "01/31/2024"), "day first", 3)


def test_units():
    refusal(timed(DAY * 1000), "`time_unit=ms`", 2)
    assert read(timed(DAY * 1000 + 500), time_unit="ms").times[0] == DAY + 0.5
    refusal(timed(12, name="date"), "`time_unit=excel`", 2)
    assert read(timed(45322.5, name="date"), time_unit="excel").times[0] == DAY + 43200


@pytest.mark.parametrize("name", ["time", "timestamp", "Date"])
def test_days_of_a_spreadsheet_are_no_seconds(name):
    result = read(timed(45322, "45322,5", name=name))
    assert result.times.tolist() == [DAY, DAY + 43200]
    assert "`time_unit=s`" in result.report["notes"][0]
    assert read(timed(45322, name=name), time_unit="s").times.tolist() == [45322]


def test_days_among_dates_are_refused():
    refusal(timed("2024-01-31", 45322), "`time_unit=excel`", 3)
    assert read(timed("2024-01-31", 45322), time_unit="excel").times.tolist() == [DAY, DAY]


def test_seconds_since_midnight_stay_seconds():
    assert read(timed(31220, 45322)).times.tolist() == [31220, 45322]


def test_digits_that_are_dates_in_a_column_without_a_name():
    refusal("a b 20240131\n", "`time=3` or `weight=3`")
    assert read("a b 2 20240131\n").times.tolist() == [DAY]


@pytest.mark.parametrize(
    "text", ["2024-01-31 20:34", "31 Jan 2024 20:34 IST", "202401312034", "45322.85694444444"]
)
def test_a_zone_for_times_that_name_none(text):
    assert read(timed(text), time_zone="Asia/Kolkata").times.tolist() == [AFTERNOON]


def test_zones():
    assert (
        read(timed("2024-01-31T15:04Z", AFTERNOON), time_zone="Asia/Tokyo").times.tolist() == [AFTERNOON] * 2
    )
    twice = read(timed("2024-10-27 02:30 CEST", "2024-10-27 02:30 CET"), time_zone="europe/berlin").times
    assert twice[1] - twice[0] == 3600
    refusal(timed("2024-01-31 20:34 IST"), "`time_zone=NAME`", 2)
    refusal(timed("2024-01-31 20:34 Mars/Olympus"), "no date", 2)
    refusal(timed(1), "time zone '../etc' is unknown", time_zone="../etc")


def test_missing_and_needless_times():
    assert math.isnan(read(timed(1, "")).times[1])
    assert read("a b\n").times is None
    refusal(timed(1, "31/02/2024"), "`time=none`", 3)
    result = read(timed("01/02/2024"), need_times=False)
    assert (result.times, result.report["ignored_columns"]) == (None, ["time"])
    assert "`date_order=dmy`" in result.report["notes"][0]
