FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked --bin nemesis

FROM debian:bookworm-slim
RUN apt-get update && apt-get install --yes --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
    && useradd --system --create-home --home-dir /data nemesis
COPY --from=build /source/target/release/nemesis /usr/local/bin/nemesis
USER nemesis
# Without DATABASE_URL, the SQLite database is kept here.
WORKDIR /data
VOLUME /data
ENV NEMESIS_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["nemesis"]
CMD ["serve"]
