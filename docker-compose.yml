# The whole system on one machine, reachable from that machine only. docs/operation.md says how to start it.
x-service: &service
  build: { context: ., dockerfile: deploy/Dockerfile }
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  environment:
    KAFKA_BROKERS: kafka:19092
    MONGO_URL: mongodb://mongo:27017/countersign?replicaSet=countersign
    REDIS_URL: redis://redis:6379
    SMTP_URL: smtp://mail:1025
    SMTP_TLS: optional
    PUBLIC_URL: http://127.0.0.1:4710
    COUNTERSIGN_ADMIN_TOKEN: ${COUNTERSIGN_ADMIN_TOKEN:?set it to a secret of at least 24 characters}
    WEBHOOKS_ENCRYPTION_KEYS: ${WEBHOOKS_ENCRYPTION_KEYS:-}
  depends_on:
    kafka: { condition: service_healthy }
    mongo: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  gateway: { <<: *service, command: [serve, gateway], ports: ['127.0.0.1:4710:4710'] }
  ingestion: { <<: *service, command: [serve, ingestion] }
  approvals: { <<: *service, command: [serve, approvals] }
  properties: { <<: *service, command: [serve, properties] }
  notifications: { <<: *service, command: [serve, notifications] }

  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    volumes: ['kafka:/var/lib/kafka/data']
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, 'localhost:19092']
      interval: 15s
      timeout: 15s
      retries: 10

  mongo:
    # MongoDB 8 does not start on Linux 6.19 to 7.0.13 (SERVER-121912). Data from 8.0 needs MONGO_IMAGE=mongo:8.0.
    image: ${MONGO_IMAGE:-mongo:7.0.41}
    restart: unless-stopped
    command: [--replSet, countersign, --bind_ip_all, --setParameter, transactionLifetimeLimitSeconds=10]
    volumes: ['mongo:/data/db']
    # Transactions need a replica set, which the first check starts.
    healthcheck:
      test:
        - CMD
        - mongosh
        - --quiet
        - --eval
        - >-
          try { rs.status() } catch (none) { rs.initiate({ _id: 'countersign', members: [{ _id: 0, host: 'mongo:27017' }] }) }
          quit(db.hello().isWritablePrimary ? 0 : 1)
      interval: 10s
      retries: 10

  redis:
    image: valkey/valkey:8.1
    restart: unless-stopped
    command: [valkey-server, --save, '', --maxmemory-policy, noeviction]
    healthcheck: { test: [CMD, valkey-cli, ping], interval: 5s }

  mail:
    image: axllent/mailpit:v1.27
    restart: unless-stopped
    ports: ['127.0.0.1:8025:8025']

volumes:
  kafka:
  mongo:
