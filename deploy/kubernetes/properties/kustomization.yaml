resources: [../service]
nameSuffix: -properties
labels:
  - pairs: { app.kubernetes.io/name: countersign, app.kubernetes.io/component: properties }
    includeSelectors: true
