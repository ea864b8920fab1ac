"""Invented records in each published format."""

GHCNH = """\
STATION|Station_name|Year|Month|Day|Hour|Minute|LATITUDE|LONGITUDE|ELEVATION|wind_direction|wind_speed|wind_speed_Quality_Code
XXI0000TEST|TESTVILLE|2021|03|01|00|00|31.5|36.0|700|VRB|3.1|1
XXI0000TEST|TESTVILLE|2021|03|01|00|20|31.5|36.0|700|270|20.0|1
XXI0000TEST|TESTVILLE|2021|03|01|01|00|31.5|36.0|700|270|41.0|3
XXI0000TEST|TESTVILLE|2021|03|01|02|00|31.5|36.0|700|090|4.6|
"""
GSOD = """\
STATION,DATE,LATITUDE,LONGITUDE,ELEVATION,NAME,TEMP,DEWP,STP,STP_ATTRIBUTES,WDSP,WDSP_ATTRIBUTES,MAX,MIN,PRCP,PRCP_ATTRIBUTES
"00100099999","2021-03-01","31.5","36.0","20","TESTVILLE, JO","  68.0","  50.0","012.5"," 8"," 10.0"," 8","  77.0","  59.0"," 0.50","G"
"00100099999","2021-03-02","31.5","36.0","20","TESTVILLE, JO","  68.0","9999.9","999.9"," 8","999.9"," 0","9999.9","  59.0","99.99"," "
"00100099999","2021-03-03","31.5","36.0","20","TESTVILLE, JO","  68.0","  50.0","999.9"," 0","  0.0"," 8","  77.0","  59.0"," 0.00","H"
"""
ISD_LITE = """\
2021 03 01 00   -15   -40 10200     0     0     2 -9999 -9999
2021 03 01 01 -9999 -9999 10201   360    31     2    -1 -9999
"""
_EPW_HEADINGS = [
    "DESIGN CONDITIONS,0",
    "TYPICAL/EXTREME PERIODS,0",
    "GROUND TEMPERATURES,0",
    "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
    "COMMENTS 1,",
    "COMMENTS 2,",
]
EPW = "\n".join(
    [
        "LOCATION,Testville,-,JOR,invented,001000,31.5,36.0,2.0,700",
        *_EPW_HEADINGS,
        "DATA PERIODS,1,1,Data,Sunday,1/1,12/31",
        *(
            f"2005,1,1,{hour},60,?,{warmth},2,50,93000,0,0,300,0,0,0,0,0,0,0,270,3.0" + ",0" * 13
            for hour, warmth in ((1, 12.5), (2, 99.9))
        ),
    ]
)
POWER_DAILY = """\
-BEGIN HEADER-
NASA/POWER invented daily data
Location: latitude  31.5   longitude 36.0
ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance (kW-hr/m^2/day)
-END HEADER-
YEAR,DOY,ALLSKY_SFC_SW_DWN
2021,60,3.0
2021,61,-999.0
2021,62,3.6
"""
POWER_JSON = """{"type": "Feature", "geometry": {"coordinates": [36.0, 31.5, 700]}, "properties": {"parameter": {
"ALLSKY_SFC_SW_DWN": {"202101": 10.8, "202104": 21.6, "202113": 19.0}, "T2M_MAX": {"202101": 22, "202104": 35, "202113": 44}}},
"parameters": {"ALLSKY_SFC_SW_DWN": {"units": "MJ/m^2/day"}, "T2M_MAX": {"units": "C"}}}"""
PVGIS = """\
Latitude (decimal degrees):\t31.500
Longitude (decimal degrees):\t36.000

year\t\tmonth\t\tH(h)_m\t\tKd
2021\t\tJan\t\t62.0\t\t0.5
2021\t\tFeb\t\t56.0\t\t0.25

H(h)_m: the month's irradiation
"""
WMO = """\
World Meteorological Organization Climate Normals for 1991-2020
Station_Name,Testville
WMO_Number,Latitude,Longitude,Station_Height
00100,31|30|00|N,036|00|00|E,700
Parameter_Code,Parameter_Name,Units
8,Total_Number_of_Hours_of_Sunshine,hours
WMO_Number,Parameter_Code,Calculation_Name,Calculation_Code,January
00100,8,Sum,4,217,,,,,,,,,,,
00100,8,NOY,98,30,30,30,30,30,30,30,30,30,30,30,30
"""
TABLE = "station;lat;lon;date;wind speed (km/h);Tmax\n" + "".join(
    f"Irbid;32°33'N;35,85;{day}/03/2021;1{day % 7},5;2{day % 3}\n" for day in range(5, 25)
)
WIDE = (
    "Rainfall (mm)\nStation,Lat,Lon,Year,Jan,Feb,Mar,Apr\nIrbid,32.5,35.8,2020,90,80,T,20\n"
    "Irbid,32.5,35.8,2021,70,--,50,10\n"
)
ALL = [GHCNH, GSOD, ISD_LITE, EPW, POWER_DAILY, POWER_JSON, PVGIS, WMO, TABLE, WIDE]
