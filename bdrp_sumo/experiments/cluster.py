"""Connect to a Dask scheduler."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from bdrp_sumo.errors import BdrpError

_CONNECT_S = 5


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise BdrpError('--scheduler needs Dask. Install the extra: pip install "bdrp_sumo[dask]".') from None
    if not address.strip():
        raise BdrpError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # A lost scheduler is reported in the rows.
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        raise BdrpError(f"Cannot reach a Dask scheduler at {address}: {str(error).rstrip('.')}.") from None
    with client:
        yield client
