"""On PYTHONPATH, this takes from every Python process some of what Windows lacks."""

import os
import select
import signal
import stat
import sys
import warnings

# The standard library has made its own choices for this system by now.
import asyncio, multiprocessing.connection, subprocess  # noqa: E401, F401  # isort: skip

for name in (
    "SIGHUP",
    "SIGALRM",
    "SIGUSR1",
    "SIGUSR2",
    "SIGPIPE",
    "SIGQUIT",
    "SIGTSTP",
    "alarm",
    "setitimer",
):
    vars(signal).pop(name, None)
for name in ("fork", "sched_getaffinity", "sysconf", "getloadavg", "mkfifo", "fchmod", "nice", "wait4"):
    vars(os).pop(name, None)
for name in ("fcntl", "resource", "termios"):
    sys.modules[name] = None
asyncio.SelectorEventLoop.add_signal_handler = asyncio.AbstractEventLoop.add_signal_handler


def _sockets_only(*lists, real=select.select):
    for each in (each for listed in lists[:3] for each in listed):
        if not stat.S_ISSOCK(os.fstat(each if isinstance(each, int) else each.fileno()).st_mode):
            raise OSError("An operation was attempted on something that is not a socket")
    return real(*lists)


def _unless_open(real):
    def guarded(*paths, **options):
        held = {os.path.realpath(f"/proc/self/fd/{number}") for number in os.listdir("/proc/self/fd")}
        if not options.get("dir_fd") and held & {os.path.realpath(path) for path in paths}:
            raise PermissionError(13, "The file is being used by another process", os.fspath(paths[0]))
        return real(*paths, **options)

    return guarded


select.select = _sockets_only
if os.path.isdir("/proc/self/fd"):
    os.replace, os.rename = _unless_open(os.replace), _unless_open(os.rename)
warnings.filterwarnings("error", category=EncodingWarning, module="etcs_")
