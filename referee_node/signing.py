"""Signs our messages to a game controller that holds the team's public key."""

from functools import cache
from importlib.util import find_spec

from soccer_core.settings import BadInput
from soccer_core.text import read_text
from soccer_wire.team import Signer

MAX_KEY_SIZE = 64 << 10  # bytes


@cache
def signer(path: str) -> Signer:
    """Returns a function that signs with the RSA key in that PEM file: PKCS #1 v1.5 over SHA-256. Raises BadInput."""
    if find_spec("cryptography") is None:
        raise BadInput("private_key needs cryptography: pip install '.[signing]', or apt install python3-cryptography")
    from cryptography.exceptions import UnsupportedAlgorithm
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import padding, rsa

    text = read_text(path, MAX_KEY_SIZE)
    try:
        key = serialization.load_pem_private_key(text.encode(), password=None)
    except TypeError:
        raise BadInput(f"{path}: the key has a password; remove it with `openssl pkey`") from None
    except (ValueError, UnsupportedAlgorithm):
        raise BadInput(f"{path}: not a private key in PEM form; the public one goes to the game controller") from None
    if not isinstance(key, rsa.RSAPrivateKey):
        raise BadInput(f"{path}: the game controller takes only RSA keys")
    return lambda data: key.sign(data, padding.PKCS1v15(), hashes.SHA256())
