"""`livecut verify`."""

import typer

from app.cli.connection import connect
from app.cli.parameters import LOCAL_URL, Graph, Token, Url
from livecut.wording import describe_sizes


def verify(graph: Graph, url: Url = LOCAL_URL, token: Token = None) -> None:
    """Check a graph's answers against its certificates."""
    from app.cli.audit import check_evidence, fetch_evidence
    from core.verify import CertificateError

    try:
        with connect(url, graph, token) as client:
            evidence = fetch_evidence(client)
        sizes = describe_sizes(len(evidence["vertices"]), len(evidence["edges"]))
        print(f"{graph}: version {evidence['version']}, {sizes}")
        for line in check_evidence(evidence):
            print(line)
    except CertificateError as error:
        raise typer.TyperException(f"verification failed: {error}") from error
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise typer.TyperException(f"verification failed: a reply has the wrong shape ({error!r})") from error
    print("verified")
