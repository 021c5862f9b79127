# The image holds the two programs and their libraries, and no shell. BASE must be Debian 12.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS build
COPY deploy/packages/build.txt /packages.txt
RUN apt-get update -qq && grep '^[a-z]' /packages.txt | DEBIAN_FRONTEND=noninteractive \
    xargs apt-get install -qq --no-install-recommends ca-certificates
COPY . /source
RUN cmake -S /source -B /build -G Ninja -DCMAKE_INSTALL_PREFIX=/usr \
    && cmake --build /build --parallel "$(nproc)" \
    && DESTDIR=/image cmake --install /build --component programs --strip \
    && /source/deploy/image/add_runtime.sh /image && mkdir /data

# `--target bridge` is another image: radartrack-bridge, and the command that sends its plots.
FROM ${BASE} AS bridge
COPY --from=build /image/var/lib/dpkg/status.d /packages
COPY --from=build /image/usr/bin/radartrack /usr/bin/
COPY clients/python/bridge /source
RUN apt-get update -qq && ls /packages | DEBIAN_FRONTEND=noninteractive \
    xargs apt-get install -qq --no-install-recommends ca-certificates python3-venv \
    && python3 -m venv /bridge && /bridge/bin/pip install --no-cache-dir '/source[can,nmea,ti]'
USER 10001:10001
ENTRYPOINT ["/bridge/bin/radartrack-bridge"]

FROM scratch
COPY --from=build /image /
COPY --from=build --chown=10001:10001 /data /data
USER 10001:10001
ENV PATH=/usr/bin \
    RADARTRACK_LISTEN=0.0.0.0:50051 \
    RADARTRACK_HTTP=0.0.0.0:8080 \
    RADARTRACK_DATA_DIR=/data
VOLUME /data
EXPOSE 50051 8080
HEALTHCHECK --interval=10s --timeout=6s --start-period=30s CMD ["/usr/bin/radartrack", "health"]
STOPSIGNAL SIGTERM
ENTRYPOINT ["/usr/bin/radartrack-server"]
