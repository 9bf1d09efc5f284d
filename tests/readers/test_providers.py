import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from sunhouse.errors import Refusal
from support import providers as p
from support import samples
from support.providers import rows
from support.reading import read, series

T = pd.Timestamp
DAYS = pd.date_range("2020-06-01", periods=72, freq="h")
COMPONENTS = ["GHI", "DNI", "DHI"]


@pytest.fixture
def load(tmp_path):
    return lambda text, name="x", **keys: read(tmp_path / name, text, **keys)


def minutes(n):
    return pd.Timedelta(minutes=n)


def one(column):
    [value] = column.unique()
    return value


@pytest.mark.parametrize("name", p.SAMPLES)
def test_kind(load, name):
    _, text, _, kind = p.SAMPLES[name]
    assert one(load(text, **samples.keys_for(name))["segments"].kind) == kind


@pytest.mark.parametrize(("name", "setting"), [("toa5", "time_zone"), ("solcast", "site =")])
def test_what_a_file_lacks_is_asked_for_by_name(load, name, setting):
    with pytest.raises(Refusal, match=setting):
        load(p.SAMPLES[name][1])


@pytest.mark.parametrize(
    ("name", "site", "zone_h"),
    [
        ("epw", "40n_88w", -6),
        ("sam", "40n_88w", -6),
        ("open_meteo", "40n_88w", -6),
        ("solargis", "40n_88w", -6),
        ("solaranywhere_tmy3", "40n_88w", -6),
        ("knmi", "knmi_260", 1),
        ("dwd_hourly", "dwd_7", 1),
    ],
)
def test_site_and_standard_time_need_no_settings(load, name, site, zone_h):
    tables = load(p.SAMPLES[name][1])
    assert (one(tables["segments"].site_id), one(tables["stations"].utc_offset_h)) == (site, zone_h)


# The NSRDB


def test_nsrdb_values_half_an_hour_after_their_stamps_in_a_file_with_a_nameless_column(load):
    values = p.sky(DAYS + minutes(390)).assign(**{"": "N/A"})
    tables = load(p.nsrdb(DAYS, values))
    assert series(tables).index[0] == T("2020-06-01 06:00")
    assert not tables["segments"].is_snapshot.any()
    assert list(series(tables)) == list(values.GHI)


@pytest.mark.parametrize("columns", [COMPONENTS, ["GHI", "Solar Zenith Angle"]])
@pytest.mark.parametrize("lag_min", [0, -30, 60, 360, -330])
def test_nsrdb_rows_go_where_their_own_sun_is(load, columns, lag_min):
    instants = DAYS + minutes(390 + lag_min)
    tables = load(p.nsrdb(DAYS + minutes(30), p.sky(instants)[columns]))
    assert list(series(tables).index) == list(instants)
    assert tables["segments"].is_snapshot.all()
    assert tables["rejects"].empty


def test_settings_overrule_the_files_sun(load):
    text = p.nsrdb(DAYS, p.sky(DAYS + minutes(420)))
    assert series(load(text, stamp="instant")).index[0] == T("2020-06-01 06:00")
    assert series(load(text, time_zone="-06:00")).index[0] == T("2020-06-01 06:00")


def test_a_zenith_column_of_another_place_is_noted_and_moves_nothing(load):
    tables = load(p.nsrdb(DAYS, p.sky(DAYS + minutes(360), latitude=-40)))
    assert series(tables).index[0] == T("2020-06-01 06:00")
    assert "Solar Zenith Angle" in one(tables["rejects"].cause)


def test_components_that_do_not_close_move_nothing(load):
    values = p.sky(DAYS + minutes(390))[COMPONENTS]
    values["GHI"] *= np.random.default_rng(0).uniform(0.95, 1.05, len(values))
    assert load(p.nsrdb(DAYS, values))["segments"].is_snapshot.all()


@pytest.mark.parametrize("behind_min", [0, 360])
def test_with_a_blank_time_zone_the_night_tells_local_from_utc(load, behind_min):
    instants = DAYS + minutes(behind_min)
    text = p.nsrdb(DAYS, p.sky(instants)[["GHI"]], zone="")
    assert list(series(load(text)).index) == list(instants)


def test_with_no_zone_at_all_the_setting_is_named(load):
    text = p.nsrdb(DAYS, p.sky(DAYS)[["GHI"]], zone="", local_zone="")
    with pytest.raises(Refusal, match="Set time_zone"):
        load(text)
    assert series(load(text, time_zone="UTC")).index[0] == DAYS[0]


def test_a_typical_year_made_in_utc_keeps_each_month_whole(load):
    local = pd.date_range("2001-01-01 00:30", periods=8760, freq="h")
    years = 1990 + 2 * (local + minutes(360)).month
    stamps = pd.DatetimeIndex([t.replace(year=y) for t, y in zip(local, years, strict=True)])
    tables = load(p.nsrdb(stamps, pd.DataFrame({"GHI": np.ones(8760)})))
    assert tables["segments"].is_typical_year.all()
    assert (series(tables).index - minutes(360)).normalize().nunique() == 365


# Files for simulators


def test_sam_without_ghi_gets_it_from_its_components(load):
    fine = p.sky(pd.date_range("2020-06-01 06:01", periods=720, freq="2min"))
    hours = fine.groupby(fine.index // 30).mean()
    body = "".join(f"2020,6,1,{h},{row.DNI},{row.DHI}\n" for h, row in hours.iterrows())
    tables = load(p.SAM.format("IWEC") + "Year,Month,Day,Hour,Beam,Diffuse\n" + body)
    assert series(tables).sum() == pytest.approx(hours.GHI.sum(), rel=0.005)
    assert tables["segments"].is_typical_year.all()


def test_sam_hours_from_1_to_24_end_their_hour(load):
    text = rows("2020,6,1,{h},{v}", p.SAM.format("x") + "Year,Month,Day,Hour,GHI\n", range(1, 25))
    assert series(load(text)).index[0] == T("2020-06-01 06:00")


def test_sam_rows_within_the_hour_need_their_minutes(load):
    text = rows("2020,6,1,{h},{v}", p.SAM.format("x") + "Year,Month,Day,Hour,GHI\n", [9, 9, 10, 10])
    with pytest.raises(Refusal, match="Minute"):
        load(text)


def test_epw_missing_values_odd_years_and_a_comma_in_the_town(load):
    text = rows(p.epw_row("1,6,1,{h},60"), p.epw_header(town="Plain, East"))
    tables = load(text.replace(",100,9999", ",9999,9999"))
    assert set(tables["segments"].variable) == {"ghi", "lwd"}
    assert (len(series(tables)), series(tables).index[0]) == (11, T("2001-06-01 14:00"))
    assert tables["rejects"].empty
    assert tables["stations"].latitude[0] == 40


@pytest.mark.parametrize(("made_by", "is_typical"), [("TMYx", True), ("AMY", False)])
def test_epw_is_a_typical_year_unless_it_says_otherwise(load, made_by, is_typical):
    tables = load(rows(p.epw_row(), p.epw_header(made_by)))
    assert one(tables["segments"].is_typical_year) == is_typical


def test_epw_hours_from_0_need_a_setting(load):
    text = rows(p.epw_row(), p.epw_header(), range(24))
    with pytest.raises(Refusal, match="Set stamp"):
        load(text)
    assert series(load(text, stamp="start")).index[0] == T("1995-06-01 06:00")


@pytest.mark.parametrize("written", [800, 200])
def test_epw_quarter_hours_in_either_unit(load, written):
    row = p.epw_row("1995,6,1,13,{h}", f"{written},9999,9999")
    ghi = series(load(rows(row, p.epw_header(n_per_hour=4), [15, 30, 45, 60])))
    assert (ghi.index[0], list(ghi)) == (T("1995-06-01 18:00"), [800] * 4)


def test_an_old_epw_of_pvgis_has_its_offset_found(load):
    instants = DAYS[:24] + minutes(10)
    body = "".join(
        p.epw_row(f"2020,6,1,{n + 1},0", f"{row.GHI},{row.DNI},{row.DHI}") + "\n"
        for n, row in p.sky(instants).iterrows()
    )
    assert list(series(load(p.epw_header("ECMWF/ERA", "unknown") + body)).index) == list(instants)


def test_pvgis_reanalysis_is_a_model_and_a_level_tracker_is_refused(load):
    text = p.SAMPLES["pvgis_json"][1]
    assert one(load(text.replace("SARAH3", "ERA5"))["segments"].kind) == "model"
    tracking = samples.EVERY["pvgis"][1].replace("0 deg.\n", "0 deg.\nAzimuth: - deg.\n")
    for refused in (text.replace("fixed", "inclined_axis"), tracking):
        with pytest.raises(Refusal, match="tracking"):
            load(refused)


def test_tmy3s_layout_at_a_quarter_of_an_hour(load):
    header = "".join(samples.EVERY["tmy3"][1].splitlines(keepends=True)[:2])
    tables = load(rows("06/01/2021,12:{m},500,1", header, [15, 30, 45]))
    assert (series(tables).index[0], one(tables["segments"].step_s)) == (T("2021-06-01 18:00"), 900)


# Loggers and networks


def test_toa5_takes_the_mean_of_sunlight_and_no_other_flux(load):
    columns = [
        ("Gflux_Avg", "W/m^2", "Avg"),
        ("SolarRadCalc", "W/m^2", "Avg"),
        ("POA_Irrad_Avg", "W/m^2", "Avg"),
        ("SlrW_Max", "W/m^2", "Max"),
        ("SlrMJ_Tot", "MJ/m^2", "Tot"),
        ("Solar_Panel_Avg", "Volts", "Avg"),
        ("SlrkW_Avg", "kW/m^2", "Avg"),
        ("DNI_Avg", "W/m2", "Avg"),
    ]
    tables = load(p.toa5(columns, '1,2,3,4,5,6,0.5,"NAN"'), time_zone="UTC")
    assert (one(tables["samples"].variable), one(series(tables))) == ("ghi", 500)
    assert one(tables["segments"].site_id) == "toa5_roof_1"
    assert tables["rejects"].empty


TOA5_NAMES = {
    "ghi": "SolarRad_High_Avg GHI_Modified_Avg GHI_SouthMast_Avg GHI_Backup GHI_Potsdam ghiavg "
    "GHIcorr Pyran_Cabinet SolarRad_Midnight SWin SW_IN_1 SlrW Solar_Wind_Mast SRad",
    "dhi": "DHI_Avg DiffuseRad SolarDiff_Avg dhi2 DHI_SouthMast",
    "dni": "DNI_Avg Direct_Normal DirNorm CHP1_Avg dniavg DNI_Group2",
    "lwd": "LW_IN LWin_Avg",
    None: "solarradnet SolarRad_Out GHItilt ghitilt poairrad Solar_Up Pyran_Lower Solar_Dir "
    "SolarUV PAR_Irrad solarradcalc Solar_Reflected GlobalDown",
}


@pytest.mark.parametrize(
    ("name", "variable"), [(n, v) for v, names in TOA5_NAMES.items() for n in names.split()]
)
def test_toa5_names_are_matched_by_their_words(load, name, variable):
    text = p.toa5([(name, "W/m^2", "Avg")], "300")
    if variable:
        assert one(load(text, time_zone="UTC")["samples"].variable) == variable
    else:
        with pytest.raises(Refusal, match=f"Set series.*{name}"):
            load(text, time_zone="UTC")


def test_toa5_totals_are_spread_and_samples_are_instants(load):
    columns = [("SlrMJ_Tot", "MJ/m^2", "Tot"), ("DNI", "W/m^2", "Smp")]
    tables = load(p.toa5(columns, "1.8,700", station="CR1000"), time_zone="UTC")
    assert (series(tables).index[0], one(series(tables))) == (T("2020-06-01 08:00"), 500)
    assert series(tables, "dni").index[0] == T("2020-06-01 09:00")
    assert one(tables["segments"].site_id) == "toa5_cr1000_42"


def test_toa5_does_not_guess_which_way_up_is(load):
    text = p.toa5([("SWUp_Avg", "kW/m^2", "Avg"), ("SWDn_Avg", "kW/m^2", "Avg")], "0.5,0.1")
    with pytest.raises(Refusal, match=r"Set series.*SWUp_Avg, SWDn_Avg"):
        load(text, time_zone="UTC")
    assert one(series(load(text, time_zone="UTC", series=[{"column": "SWUp_Avg"}]))) == 500


def test_dwd_ten_minutes_before_2000_are_in_central_european_time(load):
    row = "7;{}12{{m}}0;2;-999;6.0;0;-999;eor"
    text = p.DWD_10 + "".join(rows(row.format(day), "", range(6)) for day in (19991231, 20000101))
    ghi = series(load(text))
    assert [ghi.index[0], ghi.index[6]] == [T("1999-12-31 10:50"), T("2000-01-01 11:50")]


def test_a_dwd_zip_places_its_station_where_it_stood_last(load):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Metadaten_Geographie.txt", p.DWD_PLACES)
        archive.writestr("Metadaten_Parameter.txt", "Stations_ID;Parameter;eor\n7;FG_LBERG;eor\n")
        archive.writestr("produkt.txt", p.SAMPLES["dwd_hourly"][1])
    tables = load(packed.getvalue())
    assert len(series(tables)) == 12
    assert tables["stations"].query("is_listing").iloc[0, 1:5].tolist() == ["dwd_7", "Neu", 52, 10]


def test_dwds_list_of_stations(load):
    text = (
        "Stations_id von_datum bis_datum Stationshoehe geoBreite geoLaenge Stationsname Land\n"
        "------ ----\n00007 19900101 20200101    45   52.0000   10.0000 Bad Neu    Hessen\n"
    )
    assert load(text)["stations"].iloc[0, 1:6].tolist() == ["dwd_7", "Bad Neu", 52, 10, 45]


def test_knmi_with_several_stations_and_their_places(load):
    text = (
        "# STN  LON(east)  LAT(north)  ALT(m)  NAME\n# 1:  4.5  52.5  -3.30  Laag\n"
        "# 2   5.5  51.5   1.90  De Berg\n# STN,YYYYMMDD,H,   Q\n"
    ) + rows("1,20200601,{h},36\n2,20200601,{h},72", values=[23, 24])
    tables = load(text)
    means = tables["samples"].groupby("site_id").value_w_m2.mean()
    assert means.to_dict() == pytest.approx({"knmi_1": 100, "knmi_2": 200})
    assert tables["samples"].stamp.max() == T("2020-06-01 23:00")
    assert tables["stations"].latitude.tolist() == [52.5, 51.5]


def test_fluxnet_marks_what_was_filled(load):
    header = "TIMESTAMP_START,TIMESTAMP_END,SW_IN_POT,SW_IN_F,SW_IN_F_QC\n"
    text = rows("20200601{h:02}00,0,1200,500,{h}", header, range(3))
    tables = load(text, "FLX_DE-Sim_FLUXNET2015_SUBSET_HR.csv")
    assert one(series(tables)) == 500
    assert tables["samples"].flag.tolist() == ["0", "1", "2"]
    assert tables["segments"].iloc[0][["site_id", "flag_scheme", "is_site_time"]].tolist() == [
        "fluxnet_de_sim",
        "fluxnet",
        True,
    ]
    days = load("TIMESTAMP,SW_IN_F,SW_IN_F_QC\n20200601,250,1\n20200602,260,0.5\n", site="a")
    assert series(days).to_dict() == {T("2020-06-01"): 250}


def test_ghcnh_total_and_opaque_cover(load):
    text = (
        "STATION|Station_name|DATE|dew_point_temperature|station_level_pressure|sky_condition|"
        "sky_condition_Quality_Code|sky_cover_layer_1|sky_cover_layer_baseht_1\n"
    ) + "".join(
        f"USW00000001|SIM|2020-06-01T0{n}:00:00|1|990|{cells}\n"
        for n, cells in enumerate(["06;;|1;||", "08;04;02|1;|FEW:02|305", "08;;|3;||", "|||"])
    )
    reports = load(text)["reports"]
    assert reports.total_cover.fillna(-1).tolist() == [0.75, 1, -1, -1]
    assert (reports.opaque_cover[1], reports.sky[1]) == (0.5, "FEW010 OVC///")


def test_srml_passes_over_a_sensor_without_values(load):
    text = rows("153\t12{m:02}\t-999\t99\t500\t12", "94255\t2020\t1000\t0\t1002\t0\n")
    assert one(series(load(text))) == 500


# Services


def test_open_meteo_with_several_places_and_tables(load):
    text = (
        f"location_id,{p.OPEN_METEO}0,40,-88,NaN,0,GMT,GMT\n1,41,-88,9,0,GMT,GMT\n\n"
        "location_id,time,temperature_2m (°C)\n0,2020-06-01T09:15,20\n\n"
        "location_id,time,shortwave_radiation_instant (W/m²)\n"
        + rows("0,2020-06-01T{h:02}:00,100\n1,2020-06-01T{h:02}:00,200")
        + "\nlocation_id,time,shortwave_radiation_sum (MJ/m²)\n0,2020-06-01,8.64\n"
    )
    tables = load(text)
    means = tables["samples"].groupby("site_id").value_w_m2.mean()
    assert means.to_dict() == {"40n_88w": 100, "41n_88w": 200}
    assert tables["samples"].stamp.min() == T("2020-06-01 09:00")
    assert tables["stations"].utc_offset_h.isna().all()
    assert tables["rejects"].empty


def test_open_meteo_daily_sums(load):
    text = p.OPEN_METEO + "40,-88,9,0,GMT,GMT\n\ntime,shortwave_radiation_sum (MJ/m²)\n"
    ghi = series(load(text + "2020-06-01,8.64\n2020-06-02,NaN\n"))
    assert ghi.to_dict() == {T("2020-06-01"): pytest.approx(100)}


def test_solargis_quarter_hours_in_a_zone_of_half_hours(load):
    header = p.solargis("time reference UTC+5.5, time step 15 min", "W/m2")
    tables = load(header + "01.06.2020;12:07;500\n01.06.2020;12:22;-9\n01.06.2020;12:37;600\n")
    assert series(tables).to_dict() == {T("2020-06-01 06:30"): 500, T("2020-06-01 07:00"): 600}


def test_a_solargis_typical_year_counts_days_without_leap_years(load):
    years = "#TMY created from selected years: 1:2006 2:2003 3:2004\n"
    header = p.solargis("time reference UTC+0, time step 60 min", names="Day;Time;GHI", more=years)
    tables = load(header + "1;0:30;1\n60;12:30;2\n")
    assert series(tables).to_dict() == {T("2006-01-01"): 1, T("2004-03-01 12:00"): 2}
    assert tables["segments"].is_typical_year.all()


def test_solargis_days_are_in_the_headers_unit(load):
    text = p.solargis("none", "kWh/m2", "Date;GHI") + "01.06.2020;2.4\n02.06.2020;2.4\n"
    expected = {T("2020-06-01"): 100, T("2020-06-02"): 100}
    assert series(load(text)).to_dict() == pytest.approx(expected)
    with pytest.raises(Refusal, match="unit ="):
        load(text.replace("[kWh/m2]", ""))


def test_two_solaranywhere_places_are_two_sites_without_airport_reports(load):
    row = "06/01/2020,{h:02}:00,{v},2,"
    both = [load(rows(row, p.solaranywhere(p.SOLARANYWHERE_TMY3, north))) for north in (40, 41)]
    assert [one(tables["segments"].site_id) for tables in both] == ["40n_88w", "41n_88w"]
    assert both[0]["reports"].empty
    assert not both[0]["segments"].is_typical_year.any()


def test_solaranywhere_says_what_its_stamps_and_year_are(load):
    row = "06/01/2020 {h:02}:30,{v},1"
    header = p.solaranywhere(p.SOLARANYWHERE, method="Middle of Period", sort="Typical Year")
    tables = load(rows(row, header))
    assert series(tables).index[0] == T("2020-06-01 15:00")
    assert tables["segments"].is_typical_year.all()
    with pytest.raises(Refusal, match="Set stamp"):
        load(rows(row, p.solaranywhere(p.SOLARANYWHERE, method="")))


# As spreadsheets and Windows save them


def _padded(text):
    lines = text.replace('"', "").splitlines()
    width = max(line.count(",") for line in lines)
    return "".join(line + "," * (width - line.count(",")) + "\n" for line in lines)


def _european(text):
    return _padded(text).replace(",", ";").replace(".", ",")


RESAVED = {
    "utf16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "bom_crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "padded": _padded,
    "european": _european,
    "european_dates": lambda text: _european(text).replace("2020-06-13", "13.06.2020"),
    "american_dates": lambda text: _padded(text).replace("2020-06-13", "6/13/2020"),
    "blank_rows": lambda text: _padded(text.replace("\n", "\n\n")),
    "titled": lambda text: "Weather for the plant\n\n" + text,
}
_TO_RESAVE = {
    "toa5": p.toa5([("SlrkW_Avg", "kW/m^2", "Avg")], "0.{h:02}5").replace("06-01", "06-13"),
    "epw": rows(p.epw_row(light="{v}.5,9999,9999"), p.epw_header()),
    "sam": rows("2020,6,1,{h},{v}.5", "lat,lon,tz\n40.5,-88.5,-5.5\nYear,Month,Day,Hour,GHI\n"),
}


@pytest.mark.parametrize("how", RESAVED)
@pytest.mark.parametrize("name", _TO_RESAVE)
def test_saving_again_changes_nothing(load, name, how):
    text, keys = _TO_RESAVE[name], {"time_zone": "UTC"} if name == "toa5" else {}
    before, after = load(text, **keys), load(RESAVED[how](text), **keys)
    assert len(series(before)) == 12
    for table in ("samples", "stations", "rejects"):
        pd.testing.assert_frame_equal(after[table], before[table])
