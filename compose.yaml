services:
  beehive:
    build: .
    restart: unless-stopped
    ports:
      - "8050:8050" # behind a proxy on this machine, use "127.0.0.1:8050:8050"
    environment: # see docs/deploy.md
      BEEHIVE_URL_PREFIX: ${BEEHIVE_URL_PREFIX:-}
    volumes:
      - cache:/cache
    read_only: true
    shm_size: 128m
    mem_limit: 2g
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging:
      driver: local # rotates, so logs never fill the disk

volumes:
  cache:
