"""What a robot does with a command in the format `robodragons_hamming`."""

from soccer_wire.radio import HAMMING_POSITIONS, crc8, hamming_byte


def mended(received: bytes) -> bytes | None:
    """Returns the 8 bytes of a command, with one wrong bit put right, or None if it must be dropped."""
    data, check = received[:8], received[8]
    position = (hamming_byte(data) ^ check) & 0x7F  # of the wrong bit, if there is just one
    is_odd = int.from_bytes(received, "big").bit_count() % 2
    if position and not is_odd:
        return None
    if position in HAMMING_POSITIONS:
        data = (int.from_bytes(data, "big") ^ 1 << HAMMING_POSITIONS.index(position)).to_bytes(8, "big")
    return checked(data)


def checked(data: bytes) -> bytes | None:
    """Returns the 8 bytes of a command if its CRC is right, or else None."""
    return data if crc8(data[:7]) == data[7] else None
