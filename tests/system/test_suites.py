"""The suites pass a sound master, and find each flaw in another."""

import os
import subprocess
import sys

import pytest

from support import BIN, ROOT, check, fieldbench

SUITES = ["modbus-rtu", "modbus-ascii", "modbus-tcp", "jumo", "informator", "dm2081", "smartgas",
          "combilog-ascii", "combilog-modbus", "combilog-profibus"]
ADAPTERS = ROOT / "scenarios/adapters"

# The flaw, the case that finds it, and the check that says so.
FLAWS = [
    ("wrong-baud", "modbus-rtu/read/holding", "serial.baud-rate"),
    ("wrong-parity", "modbus-rtu/read/holding", "serial.format"),
    ("long-request", "modbus-rtu/read/holding", "modbus.request-form"),
    ("sends-bad-checksum", "modbus-rtu/read/holding", "modbus-rtu.checksum"),
    ("sends-bad-checksum", "modbus-ascii/read/holding", "modbus-ascii.checksum"),
    ("gap", "modbus-rtu/read/holding", "modbus-rtu.frame-gap"),
    ("bad-header", "modbus-tcp/read/holding", "modbus-tcp.header"),
    ("byte-order", "modbus-rtu/read/holding", "values"),
    ("bit-order", "modbus-tcp/read/coils", "values"),
    ("off-by-one", "modbus-ascii/write/registers", "values"),
    ("no-limits", "modbus-rtu/planning/too-many-registers-read", "modbus.quantity"),
    ("no-limits", "modbus-rtu/planning/beyond-the-end", "modbus.address-range"),
    ("no-limits", "modbus-rtu/broadcast/no-read", "modbus-rtu.broadcast"),
    ("no-limits", "modbus-rtu/broadcast/reserved-unit", "modbus-rtu.unit"),
    ("no-limits", "modbus-ascii/broadcast/no-read", "modbus-ascii.broadcast"),
    ("no-limits", "modbus-ascii/broadcast/reserved-unit", "modbus-ascii.unit"),
    ("no-silence", "modbus-rtu/silence/low-baud-rate", "modbus-rtu.silence"),
    ("no-silence", "modbus-rtu/silence/high-baud-rate", "modbus-rtu.fixed-silence"),
    ("no-queue", "modbus-rtu/timeout/one-at-a-time", "master.one-at-a-time"),
    ("same-id", "modbus-tcp/transaction/pending", "modbus-tcp.transaction-id"),
    ("impatient", "modbus-rtu/timeout/retry-storm", "master.retry-timeout"),
    ("impatient", "modbus-tcp/timeout/slowest", "steps"),
    ("retries", "modbus-rtu/timeout/lost-write", "master.retry-limit"),
    ("ignores-checksum", "modbus-rtu/checksum/changed-data", "values"),
    ("ignores-checksum", "modbus-ascii/checksum/write", "values"),
    ("ignores-unit", "modbus-rtu/foreign/unit", "values"),
    ("ignores-unit", "modbus-tcp/foreign/unit", "steps"),
    ("ignores-function", "modbus-rtu/foreign/function", "values"),
    ("ignores-echo", "modbus-rtu/foreign/echo-address", "values"),
    ("ignores-length", "modbus-rtu/length/more", "values"),
    ("ignores-length", "modbus-tcp/length/more-bits", "values"),
    ("ignores-checksum", "modbus-rtu/checksum/other-tables", "values"),
    ("ignores-unit", "modbus-rtu/foreign/unit-confirms", "values"),
    ("writes-twice", "modbus-rtu/write/registers", "values"),
    ("ignores-id", "modbus-tcp/transaction/then-the-right-one", "values"),
    ("zero-for-errors", "modbus-rtu/exception/never-a-value", "values"),
    ("waits-out-exception", "modbus-tcp/exception/not-waited-out", "steps"),
    ("no-flush", "modbus-rtu/stale/late", "values"),
    ("no-split", "modbus-rtu/split/usb-adapter", "steps"),
    ("cooked", "modbus-rtu/data/delimiters", "steps"),
    ("waits-out-noise", "modbus-rtu/recovery/endless-noise", "adapter"),
    ("awaits-broadcast", "modbus-rtu/broadcast/not-awaited", "steps"),
    ("no-turnaround", "modbus-rtu/broadcast/turnaround", "steps"),
    ("no-reconnect", "modbus-rtu/recovery/port-vanishes", "steps"),
    ("no-reconnect", "modbus-tcp/connection/reset", "steps"),
    ("leak", "modbus-tcp/connection/none-left-open", "steps"),
    ("word-order", "jumo/decoding/float", "values"),
    ("shows-error-codes", "jumo/errors/over-range", "values"),
    ("wears-eeprom", "jumo/eeprom/constant-set-point", "steps"),
    ("loses-records", "combilog-modbus/download/lost-reply", "values"),
    ("doubles-records", "combilog-modbus/download/lost-request", "values"),
]


def flawed(suite, flaw):
    protocol = suite[7:] if suite.startswith("modbus") else "rtu"
    return [sys.executable, ROOT / "tests/masters/flawed_adapter.py", protocol, flaw]


@pytest.mark.parametrize("suite", SUITES)
def test_the_reference_master_passes_strictly(suite):
    outcome = check(suite, "--reference", "--strict", "--retries", 1)
    assert outcome.status == 0 and set(outcome.verdicts.values()) == {"pass"}, outcome.text


@pytest.mark.parametrize("flaw, case, finder", FLAWS)
def test_a_master_with_one_flaw_fails(flaw, case, finder):
    suite = case.split("/")[0]
    outcome = check(suite, "--only", case, "--strict", "--retries", 0, "--", *flawed(suite, flaw))
    assert outcome.status == 1 and finder in outcome.failed[case], outcome.text


@pytest.mark.parametrize("suite", sorted({case.split("/")[0] for _, case, _ in FLAWS}))
def test_without_its_flaw_it_passes_those_cases(suite):
    only = [f"--only={case}" for _, case, _ in FLAWS if case.startswith(suite)]
    outcome = check(suite, *only, "--strict", "--retries", 0, "--", *flawed(suite, "none"))
    assert set(outcome.verdicts.values()) == {"pass"}, outcome.text


def test_a_master_that_reads_in_parts_is_not_taken_to_repeat_itself():
    only = [f"--only={case}" for case in ("timeout/slowest", "stale/doubled", "read/holding")]
    outcome = check("modbus-rtu", *only, "--strict", "--", *flawed("modbus-rtu", "in-parts"))
    assert set(outcome.verdicts.values()) == {"pass"}, outcome.text


def test_each_rule_for_modbus_has_such_a_master():
    # Those of the devices' own protocols have theirs in tests/unit/rules_test.cpp.
    rules = {line for line in fieldbench("describe", "rules").stdout.split("\n")
             if line.startswith(("modbus", "serial.", "master."))}
    assert len(rules) > 15 and rules <= {finder for _, _, finder in FLAWS}


@pytest.mark.parametrize("suite", SUITES[3:])
def test_no_device_case_passes_a_master_that_only_makes_results_up(suite):
    liar = ("import json, sys\nfor line in sys.stdin: print(json.dumps("
            "{'id': json.loads(line)['id'], 'ok': True, 'value': -7, 'records': []}), flush=True)")
    outcome = check(suite, "--strict", "--", sys.executable, "-c", liar)
    assert set(outcome.verdicts.values()) == {"fail"}, outcome.text


def libraries():
    listing = subprocess.run([ADAPTERS / "scorecard.sh", "--commands"], capture_output=True,
                             text=True, env={**os.environ, "BIN": str(BIN)}, check=True)
    return [line.split("\t") for line in listing.stdout.splitlines()]


# Measured without the bench, against a plain test slave.
MUST_FIND = {
    "libmodbus": ["silence/low-baud-rate", "stale/doubled"],
    "pymodbus": ["foreign/function"],
    "modbus-serial": ["silence/low-baud-rate", "stale/doubled-in-one-piece", "echo/in-one-piece"],
    "jsmodbus": ["silence/low-baud-rate", "length/more", "recovery/truncated", "echo/joined"],
}


@pytest.mark.parametrize("row", libraries(), ids=lambda row: f"{row[0]}-{row[1]}")
def test_a_library_has_only_its_known_failures(row):
    name, protocol, *command = row
    outcome = check(f"modbus-{protocol}", "--known", ADAPTERS / "known" / f"{name}.txt",
                    "--", *command, protocol)
    assert outcome.status == 0 and "warning:" not in outcome.text, outcome.text
    for case in MUST_FIND[name] if protocol == "rtu" else []:
        assert outcome.failed[f"modbus-rtu/{case}"], outcome.text
