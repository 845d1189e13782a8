"""A peer for `cargo xtask interop`. Arguments: a type, then the files of its modules.

The protocol is described in xtask/src/interop/peer.rs.
"""

import functools
import sys

import asn1tools

type_name, *files = sys.argv[1:]


@functools.cache
def codec(rules):
    # To asn1tools, PER is aligned and OER is canonical.
    return asn1tools.compile_files(files, {"aper": "per", "coer": "oer"}.get(rules, rules))


for request in sys.stdin:
    source, target, digits = request.rstrip("\n").split(" ")
    try:
        value = codec(source).decode(type_name, bytes.fromhex(digits))
        answer = "ok " + codec(target).encode(type_name, value).hex()
    except Exception as error:
        answer = "error " + ascii(error)
    print(answer, flush=True)
