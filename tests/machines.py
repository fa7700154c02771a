"""Stand-ins for other machines, and a look at this one's processes."""

import time

import psutil
import pulp
import pytest

from chsp_lib.solving.backends import cbc

needs_cbc = pytest.mark.skipif(not cbc.can_run(), reason=cbc.CANNOT_RUN)
CBC = pytest.param("cbc", marks=needs_cbc)


def break_cbc(patch, folder):
    """As on Apple silicon: the program is there, but the system cannot start it."""
    program = folder / "cbc"
    program.write_bytes(b"\xcf\xfa\xed\xfe")
    program.chmod(0o755)
    patch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(program))
    patch.setattr(pulp.LpSolverDefault, "path", str(program))


def still_running(processes):
    """Those that have not ended within half a minute. They are killed, so that a failure leaves none."""
    for _ in range(300):
        if not (running := list(filter(_is_running, processes))):
            break
        time.sleep(0.1)
    for process in running:
        process.kill()
    return running


def _is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
