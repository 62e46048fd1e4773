"""Prints, as JSON, a point in each of many coordinate systems and where this machine's GDAL puts it.

Arguments: a step through EPSG's list, then codes to take as well.
"""

import json
import sys

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()


def system(definition):
    made = osr.SpatialReference()
    made.SetFromUserInput(definition)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


WGS84 = system("EPSG:4326")


def case(info, definition):
    west, east = info.west_lon_degree, info.east_lon_degree
    # Off the centre, where a wrong scale or unit would not show.
    lon = (west + 0.6 * ((east - west) % 360 or 360) + 180) % 360 - 180
    lat = info.south_lat_degree + 0.4 * (info.north_lat_degree - info.south_lat_degree)
    own = system(definition)
    point = osr.CoordinateTransformation(WGS84, own).TransformPoint(lon, lat)[:2]
    degrees = osr.CoordinateTransformation(own, WGS84).TransformPoint(*point)[:2]
    return json.dumps(
        {"code": info.code, "definition": definition, "point": point, "degrees": degrees},
        allow_nan=False,
    )


step, *wanted = sys.argv[1:]
KINDS = (osr.OSR_CRS_TYPE_PROJECTED, osr.OSR_CRS_TYPE_GEOGRAPHIC_2D)
listed = [
    info
    for info in osr.GetCRSInfoListFromDatabase("EPSG")
    if info.type in KINDS and info.bbox_valid and not info.deprecated
]
for index, info in enumerate(listed):
    if index % int(step) == 0 or info.code in wanted:
        try:
            code = f"EPSG:{info.code}"
            print(case(info, code))
            print(case(info, system(code).ExportToWkt(["FORMAT=WKT1_ESRI"])))
        except (RuntimeError, ValueError, TypeError):
            # GDAL cannot convert it, or Esri's form cannot express it.
            pass
