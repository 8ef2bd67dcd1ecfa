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
ENV PATH=/opt/venv/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    PORT=8050 \
    BEEHIVE_HOST=0.0.0.0 \
    BEEHIVE_CACHE_DIR=/cache \
    BEEHIVE_LESSONS_DIR=/lessons \
    NUMBA_CACHE_DIR=/cache/numba
USER 10001
VOLUME /cache
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=120s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT'] or 8050), timeout=4); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
CMD ["beehive", "serve"]
