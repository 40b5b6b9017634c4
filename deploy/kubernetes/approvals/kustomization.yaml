resources: [../service]
nameSuffix: -approvals
labels:
  - pairs: { app.kubernetes.io/name: countersign, app.kubernetes.io/component: approvals }
    includeSelectors: true
