FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/scriplab
WORKDIR /source
COPY pyproject.toml constraints.txt README.md CONTRIBUTING.md ./
COPY docs docs
COPY examples examples
COPY openapi openapi
COPY scriplab scriplab
COPY service service
COPY workers workers
RUN /opt/scriplab/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home scriplab \
    && install -d -o scriplab -m 755 /var/cache/scriplab \
    && install -d -o scriplab -m 700 /var/lib/scriplab
COPY --from=build /opt/scriplab /opt/scriplab
COPY docker-entrypoint.sh /usr/local/bin/
# The kernels are compiled below for any processor of this architecture, and for one with AVX2.
ENV PATH=/opt/scriplab/bin:$PATH \
    NUMBA_CACHE_DIR=/var/cache/scriplab \
    NUMBA_CPU_NAME=generic \
    SCRIPLAB_DATA_DIR=/var/lib/scriplab \
    SCRIPLAB_HOST=0.0.0.0 \
    SCRIPLAB_PORT=8000
USER 10001
RUN set -e; warm_up="from scriplab.warm_up import *; warm_up_analysis(); warm_up_simulator()"; \
    touch /var/cache/scriplab/x86-64-v3; \
    [ "$(sh /usr/local/bin/docker-entrypoint.sh printenv NUMBA_CPU_NAME)" != generic ] \
        || rm /var/cache/scriplab/x86-64-v3; \
    sh /usr/local/bin/docker-entrypoint.sh python -c "$warm_up" & \
    python -c "$warm_up"; \
    wait $!
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['SCRIPLAB_PORT']), timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["sh", "/usr/local/bin/docker-entrypoint.sh"]
CMD ["scriplab", "serve"]
