# Set any of these variables in your shell, or in a file named .env here. See docs/deploy.md.
services:
  beehive:
    build: .
    restart: unless-stopped
    ports:
      - "${BEEHIVE_PUBLISH:-8050}:${PORT:-8050}"
    environment:
      PORT: ${PORT:-8050}
      WEB_CONCURRENCY: ${WEB_CONCURRENCY:-}
      BEEHIVE_HOST: ${BEEHIVE_HOST:-0.0.0.0}
      BEEHIVE_URL_PREFIX: ${BEEHIVE_URL_PREFIX:-}
      BEEHIVE_EMBED_ORIGINS: ${BEEHIVE_EMBED_ORIGINS:-}
      BEEHIVE_ACCESS_LOG: ${BEEHIVE_ACCESS_LOG:-}
      BEEHIVE_WORKERS: ${BEEHIVE_WORKERS:-}
      BEEHIVE_THREADS: ${BEEHIVE_THREADS:-}
      BEEHIVE_JOBS: ${BEEHIVE_JOBS:-}
      BEEHIVE_QUEUE: ${BEEHIVE_QUEUE:-}
      BEEHIVE_MAX_GRID: ${BEEHIVE_MAX_GRID:-}
      BEEHIVE_CACHE_MB: ${BEEHIVE_CACHE_MB:-}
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
