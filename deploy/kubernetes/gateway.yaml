apiVersion: v1
kind: Service
metadata:
  name: countersign
spec:
  selector: { app.kubernetes.io/name: countersign, app.kubernetes.io/component: gateway }
  ports: [{ name: http, port: 80, targetPort: http }]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: countersign-gateway
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: countersign-gateway }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: AverageValue, averageValue: 600m } }
