# See docs/deployment.md. The server will not start until a token has been made.
x-conquestdb: &conquestdb
  build: .
  init: true
  restart: unless-stopped
  environment:
    CONQUESTDB_URL: postgres://conquest@postgres/conquest
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: conquest
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, conquest]
      interval: 3s
      retries: 20

  server:
    <<: *conquestdb
    ports:
      - 127.0.0.1:4000:4000

  worker:
    <<: *conquestdb
    command: [worker]
    deploy:
      replicas: 2

volumes:
  postgres:
