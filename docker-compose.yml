# The server and its Postgres. Set POSTGRES_PASSWORD and NEMESIS_ADMIN_TOKEN in a file named .env.
services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: nemesis
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-nemesis}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=nemesis"]
      interval: 2s
      retries: 30

  nemesis:
    build: .
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      DATABASE_URL: postgres://nemesis@postgres/nemesis
      # Apart from the URL, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:-nemesis}
      NEMESIS_ADMIN_TOKEN: ${NEMESIS_ADMIN_TOKEN:-}
      # With no value, each is passed on only if it is set.
      NEMESIS_TRUSTED_PROXY:
      NEMESIS_ALLOW_ORIGIN:
      NEMESIS_REGISTRATION:
    ports:
      - "127.0.0.1:8080:8080"
    # Longer than the server's own wait for moves in flight.
    stop_grace_period: 15s

volumes:
  postgres:
