"""The checker of certificates. It uses the standard library alone and shares no code with the engine.

A graph is `vertices` (names) and `edges` (`[u, v, weight]`). A weight is an exact string, an `int`, a
`Decimal` or a `Fraction`, never a `float`. Each check takes time linear in the graph and the certificate,
and raises `CertificateError` unless the certificate proves its claim. docs/certificates.md has the proofs.
"""

from .cluster import check_cluster
from .fields import CertificateError
from .level import check_level, check_nesting
from .min_cut import check_min_cut

__all__ = ["CertificateError", "check_cluster", "check_level", "check_min_cut", "check_nesting"]
