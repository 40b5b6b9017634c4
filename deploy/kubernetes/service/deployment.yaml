# One service. Each folder beside this one gives it a name.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: countersign
spec:
  template:
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext: { runAsNonRoot: true, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: service
          image: countersign
          args: [serve, $(SERVICE)]
          env:
            - name: SERVICE
              valueFrom: { fieldRef: { fieldPath: "metadata.labels['app.kubernetes.io/component']" } }
          envFrom:
            - configMapRef: { name: countersign }
            - secretRef: { name: countersign }
          ports: [{ name: http, containerPort: 4710 }]
          startupProbe:
            { httpGet: { path: /health/live, port: http }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe:
            { httpGet: { path: /health/live, port: http }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe:
            { httpGet: { path: /health/ready, port: http }, periodSeconds: 5, timeoutSeconds: 4 }
          # Time for the pod to leave its Service before it stops listening.
          lifecycle: { preStop: { sleep: { seconds: 5 } } }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 3Gi }
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: scratch, mountPath: /tmp }]
      volumes: [{ name: scratch, emptyDir: {} }]
