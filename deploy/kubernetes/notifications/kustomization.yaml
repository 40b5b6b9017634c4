resources: [../service]
nameSuffix: -notifications
labels:
  - pairs: { app.kubernetes.io/name: countersign, app.kubernetes.io/component: notifications }
    includeSelectors: true
