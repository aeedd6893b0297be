"""The API against its own description."""

import subprocess
import sys
from pathlib import Path

from harness import server

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance"
CHECKS += ",response_headers_conformance,response_schema_conformance"
# Generated configs would replace the chips, or set a token and lock the other requests out.
CONFIG = "^/api/v1/config(/file)?$"
# With no console, it waits 20 s for each request.
LEARN = "/triggers/learn$"


def schemathesis(node, *selection):
    command = [Path(sys.executable).with_name("schemathesis"), "run", *selection]
    command += ["http://127.0.0.1:8080/api/v1/openapi.json", f"--checks={CHECKS}"]
    command += ["--seed=1", "--max-examples=25", "--phases=examples,coverage,fuzzing"]
    command += ["--suppress-health-check=all", "--request-timeout=60"]
    subprocess.run(command, cwd=node.folder, check=True)
    assert node.child.poll() is None


def test_no_request_gets_a_server_error_or_an_undescribed_answer():
    with server(None) as node:
        schemathesis(node, f"--exclude-path-regex={CONFIG}|{LEARN}")
        schemathesis(node, f"--include-path-regex={CONFIG}")
