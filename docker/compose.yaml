# I2C_GID=$(stat -c %g /dev/i2c-1) docker compose -f docker/compose.yaml up --build -d
#
# With an empty volume this starts the demo. `docker logs lumabus` has the panel's link and token.
name: lumabus

services:
  lumabus:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    image: lumabus
    container_name: lumabus
    restart: unless-stopped
    # Multicast and broadcast do not cross Docker's bridge.
    network_mode: host
    # One line for each bus. On a machine that has none, remove `devices`.
    devices:
      - /dev/i2c-1:/dev/i2c-1
    # The number of the host's i2c group.
    group_add:
      - "${I2C_GID:-994}"
    # The config, scenes and token.
    volumes:
      - data:/data
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    # Lets the wires' threads go first when the board is busy.
    ulimits:
      nice: 30
    # Spares the SD card.
    logging:
      driver: local
      options:
        max-size: 1m

volumes:
  data:
