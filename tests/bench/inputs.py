"""Synthetic captures of any size."""
import random
import struct
import subprocess
import zipfile

from programs import LINETAP, ROOT, convert


def _crc_table():
    table = []
    for value in range(256):
        for _ in range(8):
            value = value >> 1 ^ 0xA001 if value & 1 else value >> 1
        table.append(value)
    return table


def with_crc(message, table=_crc_table()):
    crc = 0xFFFF
    for byte in message:
        crc = crc >> 8 ^ table[(crc ^ byte) & 0xFF]
    return message + struct.pack("<H", crc)


def modbus_pcap(path, frames, seed=1, spoil_one_in=None):
    """Reads of 1 to 10 registers from 8 units, and their replies, 20 ms apart."""
    chance = random.Random(seed)
    pairs = []
    for _ in range(5000):
        unit, count = chance.randint(1, 8), chance.randint(1, 10)
        pairs.append((with_crc(struct.pack(">BBHH", unit, 3, chance.randrange(1000), count)),
                      with_crc(bytes([unit, 3, 2 * count]) + chance.randbytes(2 * count))))
    with open(path, "wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 250))
        for number in range(frames):
            body = pairs[number // 2 % len(pairs)][number % 2]
            if spoil_one_in and number % spoil_one_in == 1:
                body = body[:-1] + bytes([body[-1] ^ 1])
            stamp = divmod(1_700_000_000_000_000 + number * 20_000, 1_000_000)
            file.write(struct.pack("<4I", *stamp, *[12 + len(body)] * 2)
                       + struct.pack(">IIBBH", *stamp, 1 + number % 2, 0, 0) + body)
    return path


def dense_sr(path, samples):
    """Random bytes back to back at 115200 baud 8N1, sampled at 1 MHz. Returns the bytes."""
    # 1152 characters take exactly 100,000 samples.
    chance, payload, blocks = random.Random(2), b"", []
    for _ in range(40):
        data = chance.randbytes(1152)
        bits = [bit for byte in data for bit in (0, *(byte >> n & 1 for n in range(8)), 1)]
        blocks.append(bytes(bits[sample * 1152 // 10_000] for sample in range(100_000)))
        payload += data
    chunks = samples // 4_000_000
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", "[global]\nsigrok version=0.5.2\n\n[device 1]\n"
                         "capturefile=logic-1\ntotal probes=1\nsamplerate=1 MHz\n"
                         "total analog=0\nprobe1=RX\nunitsize=1\n")
        for number in range(chunks):
            idle = b"\1" * 200
            archive.writestr(f"logic-1-{number + 1}", idle + b"".join(blocks) + idle)
    return payload * chunks


def repeated_sample(path, name, characters, *options):
    """A sample, over and over, as a log of at least this many characters. Returns how many."""
    sample = ROOT / "samples" / f"{name}.trace"
    once = len(convert(sample, path.with_suffix(".raw")).read_bytes())
    loops = -(-characters // once)
    subprocess.run([LINETAP, "replay", sample, "--side", "both", "--dry-run", "--loop", str(loops),
                    "-w", path, "--force", *options], check=True, capture_output=True)
    return once * loops
