"""One search divided among threads (`work_stealing`) or a Dask cluster (`cluster`)."""
