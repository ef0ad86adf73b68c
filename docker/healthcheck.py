"""Exits with 0 once the server in this container is ready."""

import os
import sys
from http.client import HTTPConnection

# A server that listens on all addresses is asked on loopback. Its flags cannot be seen from here.
hosts = ["127.0.0.1", "::1"]
if os.environ.get("LIVECUT_HOST", "") not in ("", "0.0.0.0", "::"):
    hosts.insert(0, os.environ["LIVECUT_HOST"])
# Kubernetes puts a URL there for a Service named livecut, which the server ignores too.
port = os.environ.get("LIVECUT_PORT", "")

failures = []
for host in hosts:
    connection = HTTPConnection(host, int(port) if port.isdecimal() else 8000, timeout=4)
    try:
        connection.request("GET", "/readyz")
        status = connection.getresponse().status
    except OSError as error:
        failures.append(f"{host}: {error}")
    else:
        sys.exit(0 if status == 200 else f"/readyz answers {status}")
sys.exit(f"no answer from {', or '.join(failures)}")
