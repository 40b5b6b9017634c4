# KEDA adds replicas as consumers fall behind. More than there are partitions (KAFKA_PARTITIONS) would stand idle.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: countersign-ingestion
spec:
  scaleTargetRef: { name: countersign-ingestion }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.ingestion.internal.files
        topic: countersign.internal.files
        lagThreshold: '200'
        offsetResetPolicy: earliest
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.ingestion.internal.large-files
        topic: countersign.internal.large-files
        lagThreshold: '1'
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: countersign-approvals
spec:
  scaleTargetRef: { name: countersign-approvals }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.approvals.sign-offs
        topic: countersign.sign-offs
        lagThreshold: '5000'
        offsetResetPolicy: earliest
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.approvals.internal.commands
        topic: countersign.internal.commands
        lagThreshold: '500'
        offsetResetPolicy: earliest
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.approvals.internal.imported-cycles
        topic: countersign.internal.imported-cycles
        lagThreshold: '10000'
        offsetResetPolicy: earliest
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.approvals.internal.latest-readings
        topic: countersign.internal.latest-readings
        lagThreshold: '10000'
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: countersign-properties
spec:
  scaleTargetRef: { name: countersign-properties }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.properties.readings
        topic: countersign.readings
        lagThreshold: '10000'
        offsetResetPolicy: earliest
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.properties.internal.values
        topic: countersign.internal.values
        lagThreshold: '500'
        offsetResetPolicy: earliest
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.properties.internal.imported-values
        topic: countersign.internal.imported-values
        lagThreshold: '2000'
        offsetResetPolicy: earliest
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: countersign-notifications
spec:
  scaleTargetRef: { name: countersign-notifications }
  minReplicaCount: 2
  maxReplicaCount: 6
  triggers:
    - type: kafka
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: countersign.notifications.events
        topic: countersign.events
        lagThreshold: '20000'
        offsetResetPolicy: earliest
