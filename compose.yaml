# Set any of these variables in your shell, or in a file named .env here. See docs/deploy.md.
services:
  beehive:
    build: .
    restart: unless-stopped
    ports:
      # This computer's side is BEEHIVE_PUBLISH, or else port 8050 of BEEHIVE_HOST, or else port
      # 8050 of every address. The container itself always listens on all of its addresses.
      - "${BEEHIVE_PUBLISH:-${BEEHIVE_HOST:+${BEEHIVE_HOST}:}8050}:${PORT:-8050}"
    environment:
      PORT: ${PORT:-8050}
      BEEHIVE_PORT: ${BEEHIVE_PORT:-} # not a setting, as the log will say
      # A bare port in BEEHIVE_PUBLISH opens every address, whatever BEEHIVE_HOST says. Compose
      # cannot notice that, so the server gets both, and then refuses to start.
      BEEHIVE_PUBLISH: ${BEEHIVE_PUBLISH:-}
      BEEHIVE_OUTER_HOST: ${BEEHIVE_HOST:-}
      BEEHIVE_URL_PREFIX: ${BEEHIVE_URL_PREFIX:-}
      BEEHIVE_EMBED_ORIGINS: ${BEEHIVE_EMBED_ORIGINS:-}
      BEEHIVE_ACCESS_LOG: ${BEEHIVE_ACCESS_LOG:-}
      BEEHIVE_WORKERS: ${BEEHIVE_WORKERS:-${WEB_CONCURRENCY:-}}
      BEEHIVE_THREADS: ${BEEHIVE_THREADS:-}
      BEEHIVE_JOBS: ${BEEHIVE_JOBS:-}
      BEEHIVE_QUEUE: ${BEEHIVE_QUEUE:-}
      BEEHIVE_MAX_GRID: ${BEEHIVE_MAX_GRID:-}
      BEEHIVE_CACHE_MB: ${BEEHIVE_CACHE_MB:-}
      BEEHIVE_CLASSES: ${BEEHIVE_CLASSES:-}
      BEEHIVE_EQUATIONS: ${BEEHIVE_EQUATIONS:-}
      BEEHIVE_START_METHOD: ${BEEHIVE_START_METHOD:-}
    volumes:
      - ${BEEHIVE_CACHE_DIR:-cache}:/cache
      - ${BEEHIVE_LESSONS_DIR:-lessons}:/lessons:ro
    read_only: true
    shm_size: 128m
    mem_limit: ${BEEHIVE_MEMORY:-2g}
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging:
      driver: local # rotates, so logs never fill the disk

volumes:
  cache:
  lessons: # empty, unless a folder is named
