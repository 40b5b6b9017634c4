resources: [../service]
nameSuffix: -ingestion
labels:
  - pairs: { app.kubernetes.io/name: countersign, app.kubernetes.io/component: ingestion }
    includeSelectors: true
