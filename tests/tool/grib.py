"""Writes GRIB files with ecCodes' C library, which the variable ECCODES may name."""

import array
import ctypes
import ctypes.util
import os
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_long, c_size_t, c_void_p

LIBRARY = os.environ.get("ECCODES") or ctypes.util.find_library("eccodes")
MISSING = 9999
PARAMETERS = {"t": 130, "u": 131, "v": 132, "r": 157}
codes = ctypes.CDLL(LIBRARY)
libc = ctypes.CDLL(None)
for function, result, *arguments in [
        (codes.codes_grib_handle_new_from_samples, c_void_p, c_void_p, c_char_p),
        (codes.codes_grib_handle_new_from_file, c_void_p, c_void_p, c_void_p, POINTER(c_int)),
        (codes.codes_handle_delete, c_int, c_void_p),
        (codes.codes_set_long, c_int, c_void_p, c_char_p, c_long),
        (codes.codes_set_double, c_int, c_void_p, c_char_p, c_double),
        (codes.codes_set_string, c_int, c_void_p, c_char_p, c_char_p, POINTER(c_size_t)),
        (codes.codes_set_double_array, c_int, c_void_p, c_char_p, c_void_p, c_size_t),
        (codes.codes_get_double_array, c_int, c_void_p, c_char_p, c_void_p, POINTER(c_size_t)),
        (codes.codes_get_message, c_int, c_void_p, POINTER(c_void_p), POINTER(c_size_t)),
        (codes.codes_grib_multi_handle_new, c_void_p, c_void_p),
        (codes.codes_grib_multi_handle_append, c_int, c_void_p, c_int, c_void_p),
        (codes.codes_grib_multi_handle_write, c_int, c_void_p, c_void_p),
        (codes.codes_grib_multi_handle_delete, c_int, c_void_p),
        (libc.fopen, c_void_p, c_char_p, c_char_p),
        (libc.fclose, c_int, c_void_p)]:
    function.restype, function.argtypes = result, arguments


class Field:
    def __init__(self, sample):
        self.handle = codes.codes_grib_handle_new_from_samples(None, sample.encode())

    def __del__(self):
        codes.codes_handle_delete(self.handle)

    def set(self, **keys):
        for key, value in keys.items():
            name = key.encode()
            if key == "values":
                values = array.array("d", value)
                error = codes.codes_set_double_array(self.handle, name, *values.buffer_info())
            elif isinstance(value, str):
                error = codes.codes_set_string(self.handle, name, value.encode(), byref(c_size_t(len(value))))
            else:
                setter = codes.codes_set_long if isinstance(value, int) else codes.codes_set_double
                error = setter(self.handle, name, value)
            assert error == 0, (key, error)
        return self

    def __bytes__(self):
        start, size = c_void_p(), c_size_t()
        assert codes.codes_get_message(self.handle, byref(start), byref(size)) == 0
        return ctypes.string_at(start, size.value)


def field(name, level, hour, value_at, latitudes, longitudes, edition=2, by_column=False, **keys):
    """value_at(latitude, longitude) in degrees, at `level` hPa, `hour` after 2026-12-24T00Z."""
    points = ([(north, east) for east in longitudes for north in latitudes] if by_column else
              [(north, east) for north in latitudes for east in longitudes])
    values = [value_at(*point) for point in points]
    wrapped = (lambda east: float(east % 360)) if edition == 2 else float
    return Field(f"regular_ll_pl_grib{edition}").set(
        dataDate=20261224, dataTime=0, step=hour, paramId=PARAMETERS[name], level=level,
        Ni=len(longitudes), Nj=len(latitudes), jPointsAreConsecutive=int(by_column),
        iScansNegatively=int(longitudes[1] < longitudes[0]), jScansPositively=int(latitudes[1] > latitudes[0]),
        latitudeOfFirstGridPointInDegrees=float(latitudes[0]),
        latitudeOfLastGridPointInDegrees=float(latitudes[-1]),
        longitudeOfFirstGridPointInDegrees=wrapped(longitudes[0]),
        longitudeOfLastGridPointInDegrees=wrapped(longitudes[-1]),
        iDirectionIncrementInDegrees=float(abs(longitudes[1] - longitudes[0])),
        jDirectionIncrementInDegrees=float(abs(latitudes[1] - latitudes[0])),
        **{"bitmapPresent": int(MISSING in values), "bitsPerValue": 24, "values": values, **keys})


def write(path, messages):
    """Each message is a field, or a list of fields of edition 2 that share one."""
    path.write_bytes(b"")
    for message in messages:
        if isinstance(message, Field):
            with open(path, "ab") as out:
                out.write(bytes(message))
            continue
        shared = codes.codes_grib_multi_handle_new(None)
        for one in message:
            assert codes.codes_grib_multi_handle_append(one.handle, 4, shared) == 0
        file = libc.fopen(bytes(path), b"ab")
        assert codes.codes_grib_multi_handle_write(shared, file) == 0
        libc.fclose(file)
        codes.codes_grib_multi_handle_delete(shared)
    return path
