# From the repository's root:
#   docker build -f docker/Dockerfile -t lumabus .
#   docker buildx build -f docker/Dockerfile --platform linux/amd64,linux/arm64,linux/arm/v7 .
ARG RUST_IMAGE=rust:1.95-slim-bookworm

# This stage runs on the builder's own processor and cross-compiles, since an emulated compiler is many times slower.
FROM --platform=$BUILDPLATFORM $RUST_IMAGE AS build
ARG TARGETARCH
WORKDIR /source
COPY docker/toolchain.sh ./
RUN sh toolchain.sh "$TARGETARCH"
COPY Cargo.toml Cargo.lock ./
COPY benches benches
COPY config config
COPY src src
COPY web web
RUN cargo build --release --locked \
    && mkdir -p /image/data \
    && cp target/*/release/lumabus /image/ \
    && rm -r target

FROM scratch
COPY --from=build /image/lumabus /lumabus
# For a broker with TLS.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
# A new volume takes its owner from this folder.
COPY --from=build --chown=65532:65532 /image/data /data
USER 65532:65532
WORKDIR /data
VOLUME /data
ENV LUMABUS_LISTEN=0.0.0.0:8080
EXPOSE 8080/tcp 6454/udp 5568/udp 4048/udp 32320/udp
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["/lumabus", "health"]
ENTRYPOINT ["/lumabus"]
