"""Writes the Parquet files that need PyArrow's encodings and types."""
import numpy
import pyarrow
import pyarrow.parquet

PAID = [None if row % 7 == 0 else row % 3 == 0 or row > 60 for row in range(100)]

for codec, version in [("zstd", "2.0"), ("gzip", "2.0"), ("snappy", "1.0")]:
    pyarrow.parquet.write_table(
        pyarrow.table({"paid": PAID}), f"booleans-{codec}.parquet", compression=codec, data_page_version=version,
        row_group_size=70, data_page_size=1, write_batch_size=20, store_schema=False)

pyarrow.parquet.write_table(
    pyarrow.table({
        "half": numpy.array([1.5, -0.25], numpy.float16), "code": pyarrow.array([b"ab", b"cd"], pyarrow.binary(2)),
    }),
    "odd-columns.parquet", use_dictionary=False, column_encoding={"code": "BYTE_STREAM_SPLIT"}, store_schema=False)
