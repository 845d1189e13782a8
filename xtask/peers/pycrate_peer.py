"""A peer for `cargo xtask interop`.

`compile FOLDER FILE...` leaves the compiled modules in the folder, and `serve FOLDER TYPE` follows
the protocol that is described in xtask/src/interop/peer.rs.
"""

import importlib
import sys
from pathlib import Path


def compile_modules(folder, *files):
    from pycrate_asn1c.asnproc import PycrateGenerator, compile_text, generate_modules

    compile_text([Path(file).read_text(encoding="utf-8") for file in files])
    generate_modules(PycrateGenerator, str(Path(folder, "compiled.py")))


def serve(folder, type_name):
    from pycrate_asn1rt.asnobj import ASN1Obj
    from pycrate_asn1rt.glob import GLOBAL

    ASN1Obj._SILENT = True
    sys.path.insert(0, folder)
    importlib.import_module("compiled")
    pdu = next(module[type_name] for module in GLOBAL.MOD.values() if type_name in module)
    for request in sys.stdin:
        source, target, digits = request.rstrip("\n").split(" ")
        try:
            octets = bytes.fromhex(digits)
            getattr(pdu, "from_" + source)(octets.decode() if source == "jer" else octets)
            output = getattr(pdu, "to_" + target)()
            answer = "ok " + (output.encode() if target == "jer" else output).hex()
        except Exception as error:
            answer = "error " + ascii(error)
        print(answer, flush=True)


{"compile": compile_modules, "serve": serve}[sys.argv[1]](*sys.argv[2:])
