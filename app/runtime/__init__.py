"""The server's process: its settings, start-up, logs, metrics, and the loading of the kernels."""
