"""A small STM for etcs-lab. It needs grpcio and stubs generated from node.proto, and nothing else."""

import argparse
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import grpc
import node_pb2 as pb
import node_pb2_grpc

PO, CO, DE, CS, CONDITIONAL_CS, HS, DA, FA = range(1, 9)
SLEEPING, NON_LEADING = 5, 11
RETRY_MS = 10_000

# SUBSET-035 9.2.1.1: the orders that each state allows. Any other leads to FA.
ALLOWED = {PO: {CO}, CO: {DE, CS}, DE: {CS}, CS: {HS, DA}, HS: {CS, DA}, DA: {CS, CONDITIONAL_CS}}


def packet(number: int, *fields: tuple[int, int]) -> str:
    """A SUBSET-058 packet as binary digits. Each field is (value, bits)."""
    body = "".join(f"{value:0{bits}b}" for value, bits in fields)
    return f"{number:08b}{21 + len(body):013b}{body}"


def pack(nid_stm: int, packets: list[str]) -> bytes:
    bits = "".join(packets)
    bits += "0" * (-len(bits) % 8)
    return bytes([nid_stm, 2 + len(bits) // 8]) + int(bits, 2).to_bytes(len(bits) // 8, "big")


def unpack(data: bytes) -> list[tuple[int, str]]:
    """The number and body of each packet; nothing if the lengths do not add up."""
    bits, packets = "".join(f"{byte:08b}" for byte in data[2:]), []
    while len(bits) >= 21:
        length = int(bits[8:21], 2)
        if not 21 <= length <= len(bits):
            return []
        packets.append((int(bits[:8], 2), bits[21:length]))
        bits = bits[length:]
    return packets if packets and data[1] == len(data) else []


class Stm:
    """One run, from power-on. It uses the control connection alone; the others are optional."""

    def __init__(self, config: pb.StmConfig) -> None:
        self.config = config
        self.outputs: list[pb.Frame] = []
        self.state = PO
        self.connected = self.requested = self.in_data_entry = self.owes_answer = False
        self.has_national_data = False
        self.mode: int | None = None
        self.connect_at_ms: int | None = 0

    def emit(self, event: int, **more: object) -> None:
        link = {"event": event, "function": pb.Prof.FUNCTION_CONTROL, "nid_stm": self.config.nid_stm}
        self.outputs.append(pb.Frame(prof=link | more))

    def send(self, *packets: str) -> None:
        """Every message reports the state; only the version goes before that."""
        report = packet(15, (self.state, 4))
        ordered = [report, *packets] if self.connected else [*packets, report]
        self.emit(pb.Prof.EVENT_DATA, data=pack(self.config.nid_stm, ordered))

    def receive(self, now_ms: int, prof: pb.Prof) -> None:
        if prof.event == pb.Prof.EVENT_DATA:
            for number, body in unpack(prof.data):
                if self.state != FA:
                    self.read(number, body)
        elif prof.event in (pb.Prof.EVENT_CLOSE, pb.Prof.EVENT_LOST):
            self.connected = self.requested = False
            self.connect_at_ms = None if prof.final or self.state == FA else now_ms + RETRY_MS

    def read(self, number: int, body: str) -> None:
        if not self.connected:
            if number == 1 and body.startswith(f"{4:08b}"):
                self.connected = True
                if self.state == PO:
                    self.send(packet(181, (self.config.needs_data_entry, 1)))
            elif number == 1:
                self.emit(pb.Prof.EVENT_CLOSE, final=True)
        elif number == 5 and body:
            self.mode = int(body[-4:], 2)
        elif number == 14 and body:
            order = int(body, 2)
            self.state = FA if order not in ALLOWED[self.state] else CS if order == CONDITIONAL_CS else order
            self.requested = False
            self.send()
        elif number in (175, 180):
            self.owes_answer = self.in_data_entry
            self.has_national_data |= number == 180
        elif number == 182:
            self.send(packet(183, (0, 1), (0, 5)))
        elif number == 184:
            self.in_data_entry, self.owes_answer = body == "1", False

    def wanted_state(self) -> int | None:
        if self.state == PO and self.mode is not None:
            return CO
        if self.state == CO and self.mode in (SLEEPING, NON_LEADING):
            return CS
        if self.state == CO and self.owes_answer:
            return DE if self.config.needs_data_entry else CS
        if self.state == DE and not self.in_data_entry:
            return CS
        return None

    def proceed(self, now_ms: int) -> None:
        """Do what needs no order."""
        if self.connect_at_ms is not None and now_ms >= self.connect_at_ms:
            self.connect_at_ms = None
            self.emit(pb.Prof.EVENT_OPEN)
            self.send(packet(1, (4, 8), (0, 8)))
        if not self.connected:
            return
        if self.owes_answer and self.state in (DE, CS, HS, DA):
            self.owes_answer = False
            if self.config.needs_data_entry and not self.has_national_data:
                # One item, number 1, captioned "N", with no default value and no keyboard of its own.
                self.send(packet(179, (0, 1), (1, 5), (1, 8), (1, 6), (ord("N"), 8), (0, 5), (0, 5)))
            else:
                self.send(packet(179, (0, 1), (0, 5)))
        if not self.requested and (state := self.wanted_state()):
            self.requested = True
            self.send(packet(13, (state, 4)))


class Node(node_pb2_grpc.NodeServicer):
    def Hello(self, request: pb.HelloRequest, context: grpc.ServicerContext) -> pb.HelloReply:
        return pb.HelloReply(
            protocol_version=1,
            kind=pb.KIND_STM,
            name="example STM",
            version="1",
            max_runs=1,
            interfaces=[pb.INTERFACE_PROF],
        )

    def Exchange(self, batches: Iterator[pb.Batch], context: grpc.ServicerContext) -> Iterator[pb.BatchReply]:
        config, stm = pb.StmConfig(), None
        for batch in batches:
            replies = []
            for step in batch.steps:
                if step.HasField("open"):
                    config, stm = step.open.stm, None
                for frame in step.inputs:
                    if frame.HasField("power"):
                        stm = (stm or Stm(config)) if frame.power.on else None
                    elif stm and frame.prof.function == pb.Prof.FUNCTION_CONTROL:
                        stm.receive(step.now_ms, frame.prof)
                if stm and not step.close:
                    stm.proceed(step.now_ms)
                    replies.append(pb.StepReply(run=step.run, outputs=stm.outputs, due_ms=stm.connect_at_ms))
                    stm.outputs = []
                else:
                    replies.append(pb.StepReply(run=step.run))
            yield pb.BatchReply(replies=replies)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--listen", default="127.0.0.1:50051", metavar="HOST:PORT", help="port 0 picks one")
    address = parser.parse_args().listen
    server = grpc.server(ThreadPoolExecutor(4), options=[("grpc.so_reuseport", 0)])
    node_pb2_grpc.add_NodeServicer_to_server(Node(), server)
    try:
        port = server.add_insecure_port(address)
    except RuntimeError:
        parser.error(f"cannot listen on {address}")
    server.start()
    print(f"listening on {address.rpartition(':')[0]}:{port}", flush=True)
    try:
        threading.Event().wait()
    except KeyboardInterrupt:
        server.stop(0).wait()


if __name__ == "__main__":
    main()
