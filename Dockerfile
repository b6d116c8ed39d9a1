FROM rust:1-bookworm AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends cmake libclang1 \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .
RUN cargo install --locked --path . --root /usr/local

FROM debian:bookworm-slim
# curl is for the health checks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home ktcover \
    && install -d -o ktcover -g ktcover /data
COPY --from=build /usr/local/bin/ktcover /usr/local/bin/ktcover
USER 10001:10001
WORKDIR /data
# Inside a container this counts as a public address, so KTCOVER_API_KEYS must be set.
ENV KTCOVER_BIND=0.0.0.0:8080 KTCOVER_STATUS_BIND=127.0.0.1:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=8s --start-period=10s \
    CMD ["curl", "--fail", "--silent", "--noproxy", "*", "--output", "/dev/null", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["ktcover"]
CMD ["serve"]
