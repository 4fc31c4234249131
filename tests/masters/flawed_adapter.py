"""A sound Modbus master with one flaw of your choice: flawed_adapter.py rtu|ascii|tcp FLAW

It also knows a few values of a JUMO, and downloads a COMBILOG over Modbus.
"""

import json
import os
import select
import socket
import struct
import sys
import time

import serial

PROTOCOL, FLAW = sys.argv[1:3]
SETTING = {key[11:]: value for key, value in os.environ.items() if key.startswith("FIELDBENCH_")}
TIMEOUT = int(SETTING["TIMEOUT_MS"]) / 1000 * (0.3 if FLAW == "impatient" else 1)
BAUD = {"wrong-baud": 14400, "fixed-baud": 9600}.get(FLAW, int(SETTING["BAUD"]))
JUMO = {"main_value": 0x50, "temperature": 0x60, "alarm1_limit": 0x2C2}


class Failure(Exception):
    pass


def checksum(data):
    if PROTOCOL == "ascii":
        return bytes([-sum(data) % 256])
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return struct.pack("<H", crc)


class Master:
    link = None
    transaction = 0
    leaked = []

    def open(self):
        if PROTOCOL == "tcp":
            return socket.create_connection((SETTING["HOST"], int(SETTING["TCP_PORT"])))
        return serial.Serial(SETTING["PORT"], BAUD, int(SETTING["DATABITS"]),
                             "O" if FLAW == "wrong-parity" else SETTING["PARITY"])

    def close(self):
        if FLAW == "leak":
            self.leaked.append(self.link)
        if FLAW != "no-reconnect":
            self.link = None

    def receive(self, seconds):
        if not select.select([self.link], [], [], max(seconds, 0))[0]:
            return b""
        if data := os.read(self.link.fileno(), 4096):
            return data
        raise OSError("closed")

    def send(self, unit, body):
        self.link = self.link or self.open()
        silence = {"no-silence": 0, "waits-out-noise": 1}.get(FLAW, max(40 / BAUD, 0.005))
        deadline = time.monotonic() + TIMEOUT
        if FLAW == "no-flush":
            time.sleep(silence)
        while FLAW != "no-flush" and self.receive(silence):
            if time.monotonic() > deadline and FLAW != "waits-out-noise":
                raise Failure("frame")
        frame = bytes([unit]) + body + bytes(FLAW == "long-request")
        if PROTOCOL == "tcp":
            self.transaction += FLAW != "same-id"
            frame = struct.pack(">HHH", self.transaction, FLAW == "bad-header", len(frame)) + frame
        else:
            frame += checksum(frame + b"!" * (FLAW == "sends-bad-checksum"))
        if PROTOCOL == "ascii":
            frame = b":" + frame.hex().upper().encode() + b"\r\n"
        if FLAW == "gap":
            os.write(self.link.fileno(), frame[:2])
            time.sleep(0.03)
        os.write(self.link.fileno(), frame[2 * (FLAW == "gap"):])

    def frame_in(self, data):
        """The first frame's size, and its unit and body if it is ours."""
        if PROTOCOL == "tcp":
            size = 6 + int.from_bytes(data[4:6], "big")
            ours = int.from_bytes(data[:2], "big") == self.transaction or FLAW == "ignores-id"
            return size, data[6:size] if ours else None
        if PROTOCOL == "ascii":
            size = data.find(b"\n") + 1 or 999
            frame = bytes.fromhex(data[1:size].decode()) if size < 999 else b""
        else:
            size = 5 if len(data) < 3 or data[1] > 127 else 5 + data[2] if data[1] <= 4 else 8
            frame = data[:size]
        cut = -len(checksum(b""))
        good = checksum(frame[:cut]) == frame[cut:] or FLAW == "ignores-checksum"
        return size, frame[:cut] if good else None

    def attempt(self, unit, body):
        self.send(unit, body)
        if unit == 0 and FLAW != "awaits-broadcast":
            time.sleep(0.01 if FLAW == "no-turnaround" else 0.2)
            return body[:5]
        deadline = time.monotonic() + TIMEOUT
        data = b""
        while more := self.receive(0.008 if data and FLAW == "no-split"
                                   else deadline - time.monotonic()):
            data += more.replace(b"\r", b"\n") if FLAW == "cooked" else more
            while len(data) >= (found := self.frame_in(data))[0]:
                data, reply = data[found[0]:], found[1]
                if reply and (reply[0] == unit or FLAW == "ignores-unit"):
                    return reply[1:]
        raise Failure("timeout")

    def ask(self, unit, body):
        for left in range(30 if FLAW == "storm" else 1 + (FLAW in ("retries", "impatient")), 0, -1):
            try:
                reply = self.attempt(unit, body)
                break
            except (Failure, OSError, ValueError) as error:
                if PROTOCOL == "tcp" or isinstance(error, OSError):
                    self.close()
                if left == 1:
                    raise Failure("timeout") from error
        if reply[0] == body[0] + 128:
            time.sleep(TIMEOUT * (FLAW == "waits-out-exception"))
            raise Failure("exception", reply[1])
        if reply[0] != body[0] and FLAW != "ignores-function":
            raise Failure("frame")
        return reply

    def read(self, unit, address, count, function=3):
        most = 2000 if function <= 2 else 125
        if FLAW != "no-limits" and not (0 < count <= most and address + count <= 65536
                                        and 0 < unit <= 247):
            raise Failure("refused")
        data = self.ask(unit, struct.pack(">BHH", function, address, count))[2:]
        if function <= 2:
            if len(data) != (count + 7) // 8 and FLAW != "ignores-length":
                raise Failure("frame")
            return [data[i // 8] >> (7 - i % 8 if FLAW == "bit-order" else i % 8) & 1
                    for i in range(count)]
        if len(data) != 2 * count and FLAW != "ignores-length":
            raise Failure("frame")
        return list(struct.unpack(f"{'<' if FLAW == 'byte-order' else '>'}{len(data) // 2}H", data))

    def write(self, unit, address, values):
        request = struct.pack(f">BHHB{len(values)}H", 16, address + (FLAW == "off-by-one"),
                              len(values), 2 * len(values), *values)
        if self.ask(unit, request) != request[:5] and FLAW != "ignores-echo":
            raise Failure("frame")
        if FLAW == "writes-twice":
            self.ask(unit + 1, request)

    def get(self, unit, name):
        words = self.read(unit, JUMO[name], 2)[::1 if FLAW == "word-order" else -1]
        value, = struct.unpack(">f", struct.pack(">2H", *words))
        if value > 1e36 and FLAW != "shows-error-codes":
            raise Failure("device")
        return value

    def download(self, unit):
        records = []
        while left := self.read(unit, 0x3000, 1)[0]:
            try:
                self.read(unit, 0x3001, 1)
            except Failure:
                moved = self.read(unit, 0x3000, 1)[0] < left
                if not {"loses-records": False, "doubles-records": True}.get(FLAW, moved):
                    continue
            records.append(struct.unpack(">f", struct.pack(">2H", *self.read(unit, 0x3002, 2))))
        return records

    def carry_out(self, op, unit, function=0, name="", **given):
        if op == "read" and FLAW == "in-parts":
            return {"values": [self.read(unit, given["address"] + n, 1, function)[0]
                               for n in range(given["count"])]}
        if op == "read":
            return {"values": self.read(unit, given["address"], given["count"], function)}
        if op == "write" and function == 16:
            self.write(unit, given["address"], given["values"])
        elif op == "download":
            return {"records": self.download(unit)}
        elif name not in JUMO:
            return {"error": "unsupported"}
        elif op == "get":
            return {"value": self.get(unit, name)}
        elif FLAW == "wears-eeprom" or self.get(unit, name) != given["value"]:
            self.write(unit, JUMO[name],
                       struct.unpack(">2H", struct.pack(">f", given["value"]))[::-1])
        return {"ok": True}


master = Master()
for line in sys.stdin:
    command = json.loads(line)
    if FLAW in ("no-queue", "same-id") and command["id"] == 2:
        master.send(1, bytes([3, 0, 1, 0, 1]))
        time.sleep(0.02)
    try:
        result = master.carry_out(**command)
    except Failure as failure:
        result = dict(zip(("error", "code"), failure.args))
        if FLAW == "zero-for-errors":
            result = {"values": [0] * command["count"]}
    print(json.dumps({"id": command["id"], **result}), flush=True)
