# Set the image and the addresses here, and create the Secret `countersign` first: docs/operation.md.
resources: [gateway, ingestion, approvals, properties, notifications, gateway.yaml, scaling.yaml]
images:
  - { name: countersign, newName: countersign, newTag: 0.1.0 }
configMapGenerator:
  - name: countersign
    literals:
      - KAFKA_BROKERS=kafka.kafka.svc:9092
      - PUBLIC_URL=https://countersign.example.com
      - MAIL_FROM=Countersign <countersign@example.com>
