"""The names of the files in a result folder, relative to it. Those with braces are patterns for Snakemake."""

# What the user gets.
CLIMATE_TABLE = "tables/climate.csv"
QUALITY_TABLE = "tables/quality.csv"
STATIONS_TABLE = "tables/stations.csv"
RANKING_TABLE = "tables/ranking.csv"
CALIBRATION_TABLE = "tables/calibration.csv"
VALIDATION_TABLE = "tables/validation.csv"
METHODS_TABLE = "tables/methods.csv"
LEFT_OUT_TABLE = "tables/left_out.csv"
AREAS_TABLE = "tables/areas.csv"
REGIONS_TABLE = "tables/regions.csv"
POTENTIAL_TABLE = "tables/potential.csv"
ZONES_TABLE = "tables/zones.csv"
SUPPLY_TABLE = "tables/supply_curve.csv"
EXCLUSIONS_TABLE = "tables/exclusions.csv"
ASSUMPTIONS_TABLE = "tables/assumptions.csv"
SENSITIVITY_TABLE = "tables/sensitivity.csv"
POWER_CURVE_TABLE = "tables/power_curve.csv"
POTENTIAL = "potential.json"
NETCDF = "atlas.nc"
GEOPACKAGE = "atlas.gpkg"
QGIS_PROJECT = "atlas.qgz"
WORKBOOK = "tables/tables.xlsx"
REPORT = "report.html"
WORD_REPORT = "report.docx"
SNAKEMAKE_REPORT = "snakemake-report.html"  # only with --report
RUN = "run.json"
RASTER = "rasters/{stem}.tif"
STYLE = "rasters/{stem}.qml"
MAP = "maps/{figure}.{format}"
FIGURE = "figures/{chart}.{format}"
SUBFOLDERS = ("rasters", "maps", "tables", "figures")

INGEST_TABLES = (CLIMATE_TABLE, QUALITY_TABLE)
DERIVE_TABLES = (STATIONS_TABLE, RANKING_TABLE, CALIBRATION_TABLE)
STUDY_TABLES = (METHODS_TABLE, LEFT_OUT_TABLE, WORKBOOK)
EXPORT_FILES = (VALIDATION_TABLE, AREAS_TABLE, NETCDF, GEOPACKAGE, QGIS_PROJECT)
POTENTIAL_TABLES = (POTENTIAL_TABLE, ZONES_TABLE, SUPPLY_TABLE, EXCLUSIONS_TABLE, ASSUMPTIONS_TABLE, SENSITIVITY_TABLE)
POTENTIAL_FILES = (POTENTIAL, *POTENTIAL_TABLES)
IN_EVERY_ATLAS = (*INGEST_TABLES, *DERIVE_TABLES, *STUDY_TABLES, *EXPORT_FILES, REPORT, WORD_REPORT, RUN)
PUBLISHED = (*IN_EVERY_ATLAS, REGIONS_TABLE, POWER_CURVE_TABLE, *POTENTIAL_FILES)  # all with fixed names

# What passes between rules. It can be deleted, at the price of a rerun.
WORK = ".renewmap"
CLIMATE = f"{WORK}/climate.json"
SKIES = f"{WORK}/skies"
DERIVED = f"{WORK}/derived.json"
CONTENTS = f"{WORK}/contents.json"
VALUES = f"{WORK}/values/{{family}}.json"
ARROWS = f"{WORK}/arrows/{{family}}.json"
KEY = f"{WORK}/keys/{{batch}}.json"
GRID = f"{WORK}/grid/{{tile}}.npz"
LAND = f"{WORK}/land/{{tile}}.npz"
DISTANCES = f"{WORK}/distances/{{tile}}.npz"
POTENTIAL_NOTES = f"{WORK}/potential_notes.json"
MODEL_POINTS = f"{WORK}/model_points.json"
COMPARISON = f"{WORK}/comparison.json"
FIGURE_LIST = f"{WORK}/figures.json"  # stands for all the figures
EVIDENCE = f"{WORK}/evidence.json"
MONTHLY = f"{WORK}/monthly.jsonl"
DOCUMENT = f"{WORK}/report.json"
MODELS = f"{WORK}/models/{{batch}}.json"
TRIALS = f"{WORK}/trials/{{batch}}.json"
TILE = f"{WORK}/tiles/{{batch}}-{{tile}}"
STATISTICS = f"{WORK}/statistics/{{batch}}.json"
STYLE_LIST = f"{WORK}/styles/{{layer}}.json"  # stands for the styles of all the layer's rasters
CHECKSUMS = f"{WORK}/checksums.json"

# What is written before the first rule runs.
PLAN = f"{WORK}/plan.json"
SETTINGS = f"{WORK}/settings/{{rule}}.json"
LAYER_STYLE = f"{WORK}/settings/layers/{{layer}}.json"

# The state of the run.
LOCK = f"{WORK}/lock"
ERROR = f"{WORK}/error.txt"
LOG = f"{WORK}/snakemake.log"
JOB_LOG = f"{WORK}/logs/{{job}}.log"
LEDGER = f"{WORK}/ledger.jsonl"
FINISHED = f"{WORK}/finished.txt"
CACHE = f"{WORK}/cache"  # for libraries, where the home folder cannot be written to
