"""A history that is paged out to a file reads like a list."""

import bisect
import errno
import gc
import tempfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_orchestrator.engine.watching import pages
from etcs_orchestrator.engine.watching.pages import Paged, Scratch


@pytest.fixture(autouse=True, scope="module")
def tiny_pages():
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"LONG": 7, "PAGE_ITEMS": 3, "CACHE_BYTES": 0}.items():
            patch.setattr(pages, name, value)
        yield


def halved(number):
    return number // 2


NUMBERS = st.lists(st.integers(0, 20), max_size=30).map(sorted)
BOUND = st.none() | st.integers(-35, 35)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(NUMBERS, BOUND, BOUND, st.sampled_from([None, 2, -1]), st.booleans())
def test_it_reads_like_a_list(numbers, start, stop, step, closed):
    paged = Paged(Scratch(), numbers)
    if closed:
        paged.close()
    whole = pages.chained([paged[:4], [], paged[4:]])
    for history in (paged, whole):
        part, wanted = history[start:stop:step], numbers[start:stop:step]
        assert (list(part), list(reversed(part)), list(part[1:])) == (wanted, wanted[::-1], wanted[1:])
        assert [history[index] for index in range(-len(numbers), len(numbers))] == 2 * numbers
        for outside in (len(numbers), -len(numbers) - 1):
            with pytest.raises(IndexError):
                history[outside]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(NUMBERS, st.sampled_from([None, halved]))
def test_it_is_searched_like_a_list_while_it_grows(numbers, key):
    paged = Paged(Scratch())
    for count, number in enumerate(numbers, 1):
        paged.append(number)
        if count == len(numbers):
            paged.close()
        for value in range(-1, 22):
            so_far = numbers[:count]
            assert pages.bisect_left(paged, value, key=key) == bisect.bisect_left(so_far, value, key=key)
            assert pages.bisect_right(paged, value, key=key) == bisect.bisect_right(so_far, value, key=key)


@pytest.fixture
def files(monkeypatch):
    opened, real = [], tempfile.TemporaryFile
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **how: opened.append(real(**how)) or opened[-1])
    return opened


def test_only_a_long_run_has_a_file_and_it_goes_with_the_run(files):
    paged = Paged(Scratch(), range(6))
    assert not files
    paged.append(6)
    assert [file.closed for file in files] == [False]
    del paged
    gc.collect(0)
    assert files[0].closed


def test_without_a_folder_to_write_in_it_stays_in_memory(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert list(Paged(Scratch(), range(50))) == list(range(50))


@pytest.mark.parametrize("in_part", [False, True])
def test_a_disk_that_is_full_for_a_while_loses_nothing(files, monkeypatch, in_part):
    paged = Paged(Scratch(), range(20))
    write = files[0].write

    def failing(data):
        if in_part:
            return write(data[:5])
        raise OSError(errno.ENOSPC, "No space left on device")

    for number in range(20, 60):
        monkeypatch.setattr(files[0], "write", failing if number < 40 else write)
        paged.append(number)
    assert list(paged) == list(range(60))


def test_a_reader_that_keeps_starting_over_stops_reading_the_file(files):
    paged = Paged(Scratch(), range(30))
    for _ in range(pages.MOST_READS):
        list(paged)
    files[0].close()
    assert list(paged) == list(range(30))
