# Build from the project's root:  docker build -f docker/Dockerfile -t axifem .
ARG BASE=debian:trixie-slim
ARG MICROMAMBA=mambaorg/micromamba:2
FROM ${MICROMAMBA} AS micromamba
FROM ${BASE}

# The dependencies get layers of their own, which a change to the source leaves alone.
COPY --from=micromamba /bin/micromamba /usr/local/bin/micromamba
COPY scripts /opt/axifem/scripts
COPY environment.yml /opt/axifem/
RUN apt-get update -qq \
    && apt-get install -y -qq --no-install-recommends ca-certificates >/dev/null \
    && MAMBA_ROOT_PREFIX=/tmp/mamba sh /opt/axifem/scripts/make-environment.sh /opt/venv \
    && rm -rf /opt/axifem /tmp/mamba /root/.cache /var/lib/apt/lists/* \
    && useradd --create-home --uid 1000 axifem \
    && install -d -o axifem -g axifem /app /app/axifem /app/scripts

# The cache of compiled forms lies in /tmp, so that the image also runs under `--user`.
ENV PATH=/opt/venv/bin:/usr/local/bin:/usr/bin:/bin \
    LANG=C.UTF-8 \
    XDG_CACHE_HOME=/tmp/cache \
    MPLCONFIGDIR=/tmp/cache/matplotlib
WORKDIR /app

COPY pyproject.toml constraints.txt LICENSE ./
COPY scripts/install.py scripts/
COPY axifem/__init__.py axifem/
RUN touch README.md \
    && PIP_NO_CACHE_DIR=1 python scripts/install.py test \
    && rm -rf README.md axifem.egg-info /tmp/cache

COPY --chown=axifem:axifem . .
USER axifem
CMD ["mpirun", "-n", "4", "python", "demos/cylinder.py"]
