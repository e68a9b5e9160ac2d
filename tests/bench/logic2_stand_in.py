"""Stands in for Saleae Logic 2 on a free port of loopback, in the test's folder.

It shares nothing with panelrig's client: it goes by field numbers alone. The port is written to
the file "port", and each call to "calls". The file "habit" may name a way to misbehave. The samples
are those of the served bench if there is a file "served-port", and else the folder "export".
"""

import importlib
import os
import re
import shutil
import socket
import struct
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Callable

grpc: Any = importlib.import_module("grpc")  # it has no type annotations

Fields = dict[int, Any]
CAPTURE_ID = 2**40 + 7
RATES_HZ = (5_000_000, 25_000_000)
LOGIC_8, LOGIC_16, PRO_16 = 3, 4, 6


def field(number: int, value: int | bytes) -> bytes:
    if isinstance(value, bytes):
        return varint(number << 3 | 2) + varint(len(value)) + value
    return varint(number << 3) + varint(value)


def varint(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + varint(value >> 7)


def take_varint(data: bytes) -> tuple[int, bytes]:
    if data[0] < 128:
        return data[0], data[1:]
    high, rest = take_varint(data[1:])
    return high << 7 | data[0] & 127, rest


def fields_of(data: bytes) -> Fields:
    fields: Fields = {}
    while data:
        key, data = take_varint(data)
        if key & 7 == 1:
            fields[key >> 3], data = struct.unpack("<d", data[:8])[0], data[8:]
            continue
        fields[key >> 3], data = take_varint(data)
        if key & 7 == 2:
            size = fields[key >> 3]
            fields[key >> 3], data = data[:size], data[size:]
    return fields


def habit() -> str:
    return Path("habit").read_text() if Path("habit").exists() else ""


class ServedSamples:
    """Reads the served bench's analyzer, whose samples have 16 bits."""

    def __init__(self, rate_hz: int) -> None:
        self.rate_hz = rate_hz
        self.link = socket.create_connection(("127.0.0.1", int(Path("served-port").read_text())))
        for setting in (f"samplerate {rate_hz}", "sampleunit 0"):
            self.link.sendall(f"{setting}\n".encode())
            self.link.recv(16)
        self.link.sendall(b"get\n")
        self.data = bytearray(self.link.recv(2))
        self.reader = threading.Thread(target=self.read)
        self.reader.start()

    def read(self) -> None:
        while piece := self.link.recv(1 << 20):
            self.data += piece

    def stop(self) -> None:
        self.link.shutdown(socket.SHUT_WR)
        self.reader.join()
        self.link.close()

    def export(self, folder: Path, channels: bytes) -> None:
        runs = [(run.start() // 2, int.from_bytes(run[1], "little"))
                for run in re.finditer(rb"(?s)(..)\1{0,4000}", self.data)]
        for channel in channels:
            flips = [sample / self.rate_hz for (_, before), (sample, after) in zip(runs, runs[1:])
                     if (before ^ after) >> channel & 1]
            (folder / f"digital_{channel}.bin").write_bytes(struct.pack(
                f"<8siiIddQ{len(flips)}d", b"<SALEAE>", 0, 0, runs[0][1] >> channel & 1, 0,
                len(self.data) // 2 / self.rate_hz, len(flips), *flips))


class Refusal(Exception):
    pass


class Manager:
    def __init__(self) -> None:
        self.samples: ServedSamples | None = None
        self.starts = 0

    def GetAppInfo(self, request: Fields) -> bytes:
        if habit() == "garbage":
            return b"\x0a\x7f"
        version = field(1, 2 if habit() == "newer" else 1) + field(2, 3)
        return field(1, field(1, version) + field(2, b"2.4.14") + field(3, os.getpid()))

    def GetDevices(self, request: Fields) -> bytes:
        self.starts = 0
        models: dict[str, list[int]] = {
            "none": [], "two": [PRO_16, LOGIC_8], "eight": [LOGIC_8], "old": [LOGIC_16]}
        devices = [field(1, b"A%d" % model) + field(2, model)
                   for model in models.get(habit(), [PRO_16])]
        devices.append(field(1, b"F4241") + field(2, PRO_16) + field(3, 1))
        return b"".join(field(1, device) for device in devices)

    def StartCapture(self, request: Fields) -> bytes:
        sampling = fields_of(request[2])
        note(f"({request[1].decode()} {list(fields_of(sampling[1])[1])} {sampling[2]} Hz "
             f"{sampling.get(4, 0)} V {fields_of(request[3])})")
        if sampling[2] not in RATES_HZ:
            raise Refusal(f"10: Allowed sample rates: {RATES_HZ}")
        self.starts += 1
        if Path("served-port").exists():
            self.samples = ServedSamples(sampling[2])
        return field(1, field(1, CAPTURE_ID))

    def StopCapture(self, request: Fields) -> bytes:
        assert request == {1: CAPTURE_ID}
        if self.samples:
            self.samples.stop()
        if habit() == "usb" and self.starts > 1:
            raise Refusal("51: ReadTimeout")
        return b""

    def ExportRawDataBinary(self, request: Fields) -> bytes:
        assert request[1] == CAPTURE_ID and request[4] == 1
        folder = Path(request[2].decode())
        assert folder.is_absolute() and not os.listdir(folder)
        channels: bytes = fields_of(request[3])[1]
        if habit() == "stall":
            threading.Event().wait()
        if habit() == "crash":
            os._exit(1)
        if habit() == "disk":
            raise Refusal("21: No space left")
        if self.samples:
            self.samples.export(folder, channels)
            return b""
        left_out = {"silent": len(channels), "missing": 1}.get(habit(), 0)
        for channel in channels[left_out:]:
            path = shutil.copy(f"export/digital_{channel}.bin", folder)
            os.truncate(path, os.path.getsize(path) - 8 * (habit() == "short"))
        return b""

    def CloseCapture(self, request: Fields) -> bytes:
        assert request == {1: CAPTURE_ID}
        return b""


def note(text: str) -> None:
    with open("calls", "a", encoding="utf-8") as calls:
        calls.write(text + " ")


def handler_of(method: Callable[[Fields], bytes]) -> Any:
    def handle(request: bytes, context: Any) -> bytes:
        note(method.__name__)
        try:
            return method(fields_of(request))
        except Refusal as refusal:
            context.abort(grpc.StatusCode.ABORTED, str(refusal))
            raise

    return grpc.unary_unary_rpc_method_handler(handle)


def main() -> None:
    os.chdir(sys.argv[1])
    manager = Manager()
    handlers = {name: handler_of(getattr(manager, name)) for name in dir(manager)
                if name[0].isupper()}
    server = grpc.server(ThreadPoolExecutor(4), options=[("grpc.so_reuseport", 0)])
    server.add_generic_rpc_handlers(
        [grpc.method_handlers_generic_handler("saleae.automation.Manager", handlers)])
    Path("port.new").write_text(str(server.add_insecure_port("127.0.0.1:0")))
    server.start()
    os.rename("port.new", "port")
    server.wait_for_termination()


main()
