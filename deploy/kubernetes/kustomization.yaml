# Set the image and the addresses here, and create the Secret `countersign` first: docs/operation.md.
resources: [gateway, ingestion, approvals, properties, notifications, gateway.yaml, scaling.yaml]
images:
  - { name: countersign, newName: countersign, newTag: 0.1.0 }
configMapGenerator:
  - name: countersign
    literals:
      - KAFKA_BROKERS=kafka.kafka.svc:9092
      - KAFKA_REPLICATION_FACTOR=3
      - PUBLIC_URL=https://countersign.example.com
      - MAIL_FROM=Countersign <countersign@example.com>
      # The addresses of the ingress. Otherwise all who sign in count as one address against the rate limit.
      - TRUST_PROXY=10.0.0.0/8
patches:
  - target: { kind: Deployment, labelSelector: 'app.kubernetes.io/component in (approvals, ingestion)' }
    patch: |
      - { op: replace, path: /spec/template/spec/containers/0/resources/requests/memory, value: 1Gi }
