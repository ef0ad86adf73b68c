"""The cut clustering of one alpha, kept exact under updates; `state.py` explains how."""
