FROM python:3.11-slim-bookworm AS build

# Kernels compiled for a generic CPU run wherever the image does.
ENV LIVECUT_CACHE_DIR=/opt/livecut/kernels \
    NUMBA_CPU_NAME=generic \
    PATH=/opt/livecut/bin:$PATH

WORKDIR /src
COPY pyproject.toml constraints.txt README.md ./
COPY core core
COPY livecut livecut
COPY app app
RUN python -m venv /opt/livecut \
    && pip install --no-cache-dir --constraint constraints.txt ".[parquet,postgres]"

# Outside the sources, so that it is the installed package that compiles.
WORKDIR /
RUN livecut compile \
    && chmod -R a+rX /opt/livecut


FROM python:3.11-slim-bookworm

ENV LIVECUT_CACHE_DIR=/opt/livecut/kernels \
    NUMBA_CPU_NAME=generic \
    PATH=/opt/livecut/bin:$PATH \
    LIVECUT_DATA=/data \
    LIVECUT_HOST=0.0.0.0 \
    LIVECUT_PORT=8000

RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin livecut \
    && install --directory --owner livecut --mode 700 /data
COPY --from=build /opt/livecut /opt/livecut
COPY docker/healthcheck.py /opt/livecut/healthcheck.py

USER 10001
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["python", "/opt/livecut/healthcheck.py"]
ENTRYPOINT ["livecut"]
CMD ["serve"]
