ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
RUN python -m venv /opt/venv
WORKDIR /src
COPY requirements.txt .
RUN /opt/venv/bin/pip install --no-cache-dir -r requirements.txt
COPY . .
RUN /opt/venv/bin/pip install --no-cache-dir --no-deps .

FROM ${BASE}
RUN useradd --uid 10001 --no-create-home beehive \
    && install -d -m 700 -o beehive -g beehive /cache \
    && mkdir /lessons
COPY --from=build /opt/venv /opt/venv
# The server copies these into its cache. On another kind of CPU, it compiles its own.
RUN NUMBA_CACHE_DIR=/opt/kernels /opt/venv/bin/python -m app.server.kernels
# BEEHIVE_IN_IMAGE and XDG_CACHE_HOME give working defaults if an --env-file empties a setting.
ENV PATH=/opt/venv/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    PORT=8050 \
    BEEHIVE_IN_IMAGE=1 \
    BEEHIVE_HOST=0.0.0.0 \
    BEEHIVE_CACHE_DIR=/cache \
    BEEHIVE_LESSONS_DIR=/lessons \
    XDG_CACHE_HOME=/cache \
    NUMBA_CACHE_DIR=/cache/numba
USER 10001
VOLUME /cache
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=120s \
    CMD ["python", "-m", "app.server.container"]
CMD ["beehive", "serve"]
