# Three servers on your Kafka, in place of radartrack.yaml. Set the brokers below, and make the secret
# from a file of ROLE:TOKEN lines and one of librdkafka's settings, which may be empty:
#   kubectl create secret generic radartrack-cluster --from-file=tokens --from-file=kafka.properties
apiVersion: v1
kind: Service
metadata:
  name: radartrack-cluster
spec:
  selector:
    app.kubernetes.io/name: radartrack-cluster
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
# For Prometheus, and for the last picture while Kafka is away and no server is ready.
apiVersion: v1
kind: Service
metadata:
  name: radartrack-cluster-all
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: radartrack-cluster
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: radartrack-cluster
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: radartrack-cluster
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: radartrack-cluster
spec:
  replicas: 3
  minReadySeconds: 10 # Lets subscribers catch up between hand-overs.
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels:
      app.kubernetes.io/name: radartrack-cluster
  template:
    metadata:
      labels:
        app.kubernetes.io/name: radartrack-cluster
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: radartrack-cluster
      containers:
        - name: server
          image: radartrack:0.3.0
          args: [--token-file, /secrets/tokens, --log-format, json]
          env:
            - {name: RADARTRACK_KAFKA, value: "kafka:9092"}
            - {name: RADARTRACK_KAFKA_CONFIG, value: /secrets/kafka.properties}
            - {name: RADARTRACK_DATA_DIR, value: ""}
            - {name: POD_IP, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
            # With TLS, this must be a name or an address that the server's certificate bears.
            - {name: RADARTRACK_ADVERTISE, value: "$(POD_IP):50051"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: http, containerPort: 8080}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            timeoutSeconds: 5
          resources: {requests: {cpu: 500m, memory: 512Mi}, limits: {memory: 2Gi}}
          securityContext:
            {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: secrets, mountPath: /secrets, readOnly: true}
      volumes:
        - {name: secrets, secret: {secretName: radartrack-cluster, defaultMode: 288}}
