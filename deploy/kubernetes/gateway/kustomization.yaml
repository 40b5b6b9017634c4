resources: [../service]
nameSuffix: -gateway
labels:
  - pairs: { app.kubernetes.io/name: countersign, app.kubernetes.io/component: gateway }
    includeSelectors: true
