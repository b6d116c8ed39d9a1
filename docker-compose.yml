# POSTGRES_PASSWORD=… KTCOVER_API_KEYS=… docker compose up --build --scale worker=3

x-ktcover: &ktcover
  build: .
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    postgres:
      condition: service_healthy
  healthcheck:
    test: [CMD, curl, --fail, --silent, --noproxy, "*", --output, /dev/null, "http://127.0.0.1:8080/readyz"]
    interval: 10s
    timeout: 8s
    start_period: 10s

# The password is not in the URL, so it may hold any character. PostgreSQL publishes no port, so plain text stays on the
# network that only these containers share.
x-database: &database
  KTCOVER_DATABASE_URL: postgres://ktcover@postgres:5432/ktcover?sslmode=disable
  PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}

services:
  postgres:
    image: postgres:15-bookworm
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_USER: ktcover
      POSTGRES_DB: ktcover
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    command: [postgres, -c, max_connections=300]
    volumes:
      - jobs:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ktcover]
      interval: 5s
      timeout: 5s
      retries: 12

  api:
    <<: *ktcover
    command: [serve, --workers, "0"]
    environment:
      <<: *database
      KTCOVER_API_KEYS: ${KTCOVER_API_KEYS:?set KTCOVER_API_KEYS}
    ports:
      - "${KTCOVER_PUBLISH:-127.0.0.1:8080}:8080"

  worker:
    <<: *ktcover
    command: [worker]
    environment:
      <<: *database
      KTCOVER_WORKERS: ${KTCOVER_WORKERS:-2}
      KTCOVER_MEMORY_LIMIT: ${KTCOVER_MEMORY_LIMIT:-4G}

volumes:
  jobs:
