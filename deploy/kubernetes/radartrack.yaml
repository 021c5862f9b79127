# One server with its volume. Make its secret first, from a file of ROLE:TOKEN lines:
#   kubectl create secret generic radartrack-tokens --from-file=tokens
apiVersion: v1
kind: Service
metadata:
  name: radartrack
spec:
  clusterIP: None
  # A server with a full disk is not ready, but its tracks can be read and its producers wait.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: radartrack
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
# For clients. Its address outlasts the pod, so they do not wait for the cluster's DNS cache.
apiVersion: v1
kind: Service
metadata:
  name: radartrack-api
spec:
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: radartrack
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: radartrack
spec:
  serviceName: radartrack
  # A second replica would be a second, separate tracker. cluster.yaml has fail-over.
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: radartrack
  template:
    metadata:
      labels:
        app.kubernetes.io/name: radartrack
    spec:
      automountServiceAccountToken: false
      # They would be RADARTRACK_ variables, which the server reads as its flags.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: server
          image: radartrack:0.3.0
          args: [--token-file, /secrets/tokens, --log-format, json, --retention-mb, "8000"]
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tokens, mountPath: /secrets, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: tokens
          secret:
            secretName: radartrack-tokens
            defaultMode: 288 # Octal 440.
        - name: scratch
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
