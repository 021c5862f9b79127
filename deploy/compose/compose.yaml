# A server, simulated traffic and Prometheus: docker compose -f deploy/compose/compose.yaml up
name: radartrack

x-radartrack: &radartrack
  image: radartrack:0.3.0
  pull_policy: never
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-client: &client
  <<: *radartrack
  entrypoint: [/usr/bin/radartrack]
  healthcheck:
    disable: true
  volumes: ["traffic:/data"]

services:
  server:
    <<: *radartrack
    build: ../..
    pull_policy: build
    # There are no tokens, so the ports must stay published on loopback only.
    command: [--insecure, --http-host, server]
    ports: ["127.0.0.1:50051:50051", "127.0.0.1:8080:8080"]
    volumes: ["data:/data"]
    restart: unless-stopped

  simulate:
    <<: *client
    command: [simulate, terminal, --duration, "3600", --folder, /data]
    depends_on: [server]

  traffic:
    <<: *client
    command: [replay, /data/plots.csv, --config, /data/scene.toml, --server, "server:50051"]
    depends_on:
      server:
        condition: service_healthy
      simulate:
        condition: service_completed_successfully
    init: true
    restart: unless-stopped

  # With `--profile nmea`, what a receiver sends to UDP port 10110 is tracked in the scene "harbour".
  bridge:
    <<: *radartrack
    profiles: [nmea]
    image: radartrack-bridge:0.3.0
    build: {context: ../.., target: bridge}
    pull_policy: build
    command: [feed, nmea, "udp://0.0.0.0:10110", --server, "server:50051", --scene, harbour]
    ports: ["127.0.0.1:10110:10110/udp"]
    depends_on:
      server:
        condition: service_healthy
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v2.53.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../prometheus/alerts.yaml:/etc/prometheus/alerts.yaml:ro
    restart: unless-stopped

volumes:
  data:
  traffic:
