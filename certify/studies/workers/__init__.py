"""Run tasks in this process, in spawned ones, or on a Dask cluster, with the same results."""
