import re

import pytest
from town import TRIPS

from bdrp_sumo.errors import BdrpError
from bdrp_sumo.scenarios.demand.tables import table_file
from bdrp_sumo.scenarios.demand.trip_table import read_trips

HEADER = TRIPS.splitlines()[0]
GERMAN = TRIPS.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, said=""):
        (tmp_path / "trips.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return [trip[1:4] for trip in read_trips(table_file(f"{tmp_path}/trips.csv{said}")).trips]

    return read


def timed(*times, heading="depart"):
    rows = [f'{row},"{time}",114.26,30.58,114.27,30.59' for row, time in enumerate(times)]
    return "\n".join([HEADER.replace("depart", heading), *rows])


def test_a_clean_file(read):
    assert read(TRIPS)[1] == ("b", 28815.5, (114.27605, 30.5815, 114.2615, 30.58725))


@pytest.mark.parametrize(
    "content",
    [
        GERMAN,
        GERMAN.replace("30000", "30.000").replace("28815,5", "28.815,5"),
        ("Fahrten für Köln\r\n;;;;;\r\n" + GERMAN.replace("\n", ";\r\n\r\n")).encode("cp1252"),
        "sep=;\n" + GERMAN,
        TRIPS.replace("30000", '"30,000"'),
        TRIPS.replace("30000", "30\u202f000"),
        TRIPS.replace(",", "\t").encode("utf-16"),
        ("汉口出租车行程\n" + TRIPS).encode("gbk"),
        TRIPS.replace(",", " | "),
        TRIPS.replace(",", "   "),
        TRIPS.replace("\n", "\r").encode("utf-8-sig"),
        TRIPS.replace(HEADER, HEADER.upper()),
        TRIPS.replace(
            HEADER, "Trip ID,Pickup time,Pickup longitude,Pickup latitude,Drop-off longitude,Drop-off latitude"
        ),
        TRIPS.replace(HEADER, "taxi_id,time (s),lng1,lat1,lng2,lat2"),
        TRIPS + "# exported on Monday\n,,,,,\n" + HEADER,
        re.sub(r"(114\.\d+)", r"\1° E", TRIPS),
        re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', TRIPS),
    ],
    ids=range(17),
)
def test_however_it_is_saved_it_reads_the_same(read, content):
    assert read(content) == read(TRIPS)


@pytest.mark.parametrize(
    "times",
    [
        ("08:00", "13:30"),
        ("8:00:00 AM", "1:30 p.m."),
        ("8h00", "13:30:00,0"),
        ("2014-05-01 08:00:00", "2014-05-01T13:30"),
        ("2014-05-01T08:00:00+08:00", "2014-05-01T05:30:00Z"),
        ("2014-05-01 08:00:00-05:00", "2014-05-01T13:30-05:00"),
        ("8 am", "1:30pm"),
        ("01/05/2014 08:00", "1/5/2014 1:30 PM"),
        ("01.05.2014 08:00", "01.05.2014 13:30"),
        ("1 May 2014 8:00", "May 1, 2014 13:30"),
        ("2014年5月1日 8:00", "2014/5/1 13:30"),
        ("1398931200", "1398951000000"),
        ("20140501080000", "20140501133000"),
        ("201405010800", "201405011330"),
        ("1398931200000000", "1398951000000000000"),
    ],
    ids=str,
)
def test_every_spelling_of_a_time(read, times):
    assert [trip[1] for trip in read(timed(*times))] == [8 * 3600, 13.5 * 3600]


@pytest.mark.parametrize(
    "content",
    [
        timed("12/05/2014 23:00", "13/05/2014 01:00"),
        timed("05/12/2014 23:00", "05/13/2014 01:00"),
        timed("01.05.2014 23:00", "02.05.2014 01:00"),
        timed("23:00", "25:00"),
        timed("1380", "1500", heading="Departure [min]"),
        timed('2014-05-01","23:00', '2014-05-02","01:00', heading="date,time"),
        timed('2014-05-01","82800', '2014-05-02","3600', heading="date,time"),
        timed('20140501","23h00', '20140502","1h00', heading="date,time"),
        timed('2014-05-01 00:00:00","2300', '2014-05-02 00:00:00","100', heading="date,time (HHMM)"),
        timed("230000", "250000", heading="depart_hhmmss"),
    ],
    ids=range(10),
)
def test_times_run_on_past_midnight(read, content):
    assert [trip[1] for trip in read(content)] == [23 * 3600, 25 * 3600]


@pytest.mark.parametrize(
    ("times", "expected"),
    [
        (("6:00", "19:00", "6:30"), [21600, 68400, 23400]),
        (("0:10", "8:00", "16:00", "23:50"), [600, 28800, 57600, 85800]),
        (("100", "200", "1230"), [100, 200, 1230]),
        (("0.00", "1.50", "10.00"), [0, 1.5, 10]),
    ],
    ids=range(4),
)
def test_ordinary_times_raise_no_doubt(read, times, expected):
    assert [trip[1] for trip in read(timed(*times))] == expected


def test_ids_in_gbk_keep_their_letters(read):
    assert read(TRIPS.replace("\nb,", "\n鄂A12345,").encode("gbk"))[1][0] == "鄂A12345"


def test_a_row_of_units_is_heeded(read):
    assert read(f"{HEADER}\n,min,deg,deg,deg,deg\na,2,1,1,1,1")[-1][1] == 120


def test_degrees_with_minutes_and_hemispheres(read):
    assert read(f"{HEADER}\na,0,3°30′W,S 12.5,−3.5,12°30′36″N")[0][2] == pytest.approx((-3.5, -12.5, -3.5, 12.51))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (timed("01/05/2014 08:00", "02/05/2014 08:00"), "line 2: 01/05/2014 may have the day or the month first"),
        (timed("13/05/2014 08:00", "05/14/2014 08:00"), "may have the day or the month first"),
        (timed("23:50", "00:10"), "line 3: 00:10 may be before 23:50 or on the next day"),
        (timed("19:30", "23:50", "00:10"), "line 4: 00:10 may be before 23:50"),
        (timed("06:00", "12:00", "18:00", "23:00", "02:00"), "line 6: 02:00 may be before 23:00"),
        (timed("0.333333333", "0.375", heading="depart (hh:mm)"), "line 2: cannot read the time"),
        (timed("0800", "0930"), "line 2: 0800 may be seconds or a clock time"),
        (timed(*(f"{hour}{minute}5" for hour in (7, 8, 9) for minute in range(6))), "705 may be seconds or a clock"),
        (timed("8.30", "9.00"), "8.30 may be seconds or a clock time"),
        (timed("2014050108", "2014050109"), "may be seconds or a date"),
        (timed("20140501", "20140502"), "may be seconds or a date"),
        ("depart,from,to,count\n0,a,b,1e9", "at most 10,000,000"),
        (timed("41760.33333", "41760.5"), "seconds or a spreadsheet's days"),
        (timed("0.33333", "0.5"), "seconds or a spreadsheet's days"),
        (timed("2014-05-01 08:00", "09:00"), "line 3: this time has no date"),
        (timed("2014-05-01 08:00Z", "2014-05-01 09:00"), "line 3: .* has no time zone"),
        (timed("2014-05-01 08:00", "2041-05-01 09:00"), "line 3: .* days after"),
        (timed("1,200", "2,5"), "line 2: 1,200 may have a decimal mark or a thousands separator"),
        (TRIPS.replace(".", ","), "line 2: the row has 10 cells under 6 headings"),
        (TRIPS.replace("b,", '"b,'), "line 3: a quotation mark is not closed"),
        (TRIPS.replace("id,", "start_time,"), "'start_time' and 'depart' could both be depart"),
        (TRIPS.replace("to_lat", "other"), "needs a header with the columns depart"),
        ("depart,from,to,fare,arrival\n0,a,b,7.5,0:10", "trips.csv,ignore=fare.arrival"),
        ("depart,from,to,count\n0,a,b,1.5", "line 2: the count must be a whole number"),
        (timed("4:00-5:00 PM"), "line 2: .* a period, or a time with its zone"),
        (HEADER, "no trips"),
        (b"", "needs a header"),
        (bytes(range(256)), "needs a header"),
        (b"PK\x03\x04", "Save it as CSV"),
    ],
    ids=range(29),
)
def test_what_is_unclear_is_named(read, content, message):
    with pytest.raises(BdrpError, match=rf"trips\.csv.*{message}"):
        read(content)


@pytest.mark.parametrize("time", ["soon", "-5", "nan", "1e999", "12:75", "12/3", "#REF!"])
def test_a_time_that_cannot_be_read_stops_the_command(read, time):
    with pytest.raises(BdrpError, match="line 2: cannot read the time"):
        read(timed(time, "2014-05-01 08:00"))


def test_the_user_names_columns_and_leaves_some_out(read, caplog):
    caplog.set_level("INFO")
    assert read("Abfahrt,from,to,fare,driver\n7:00,a,b,7.5,Kim", ",depart=Abfahrt,ignore=fare") == [
        ("0", 25200, ("a", "b"))
    ]
    assert "depart = Abfahrt; from; to; not used: fare, driver." in caplog.text
