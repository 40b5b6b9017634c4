// Approves on someone's behalf, as an ERP or PLM system would, and waits for the outcome.
// KAFKA_BROKERS=HOST:PORT node examples/publish-sign-off.js CYCLE APPROVAL APPROVER
import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';

const [cycleId, approvalId, approver] = process.argv.slice(2);
const { KAFKA_BROKERS, COUNTERSIGN_PREFIX: prefix = 'countersign' } = process.env;
if (!approver || !KAFKA_BROKERS) {
  console.error('Usage: KAFKA_BROKERS=HOST:PORT node publish-sign-off.js CYCLE APPROVAL APPROVER');
  process.exit(2);
}

/** @type {import('countersign/messages').SignOffSubmitted} */
const signOff = {
  specversion: '1.0',
  // Keep the id when you send again: a repeat takes effect once.
  id: randomUUID(),
  source: 'urn:example:erp',
  type: 'countersign.sign-off.submitted',
  data: { cycleId, approvalId, approver, decision: 'approve' },
};

const kafka = new kafkajs.Kafka({ brokers: KAFKA_BROKERS.split(','), logLevel: kafkajs.logLevel.NOTHING });
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
const consumer = kafka.consumer({ groupId: `example-${signOff.id}`, maxWaitTimeInMs: 500 });
await Promise.all([producer.connect(), consumer.connect()]);
await producer.send({
  topic: `${prefix}.sign-offs`,
  messages: [{ key: cycleId, value: JSON.stringify(signOff) }],
});

// A real system keeps one consumer group, and so reads each event once.
await consumer.subscribe({ topic: `${prefix}.events`, fromBeginning: true });
const outcome = await new Promise((resolve) =>
  consumer.run({
    eachMessage: async ({ message }) => {
      const event = JSON.parse(message.value);
      if (event.causationid === signOff.id) resolve(event);
    },
  }),
);
console.log(outcome.type, outcome.data.message ?? '');
process.exitCode = outcome.type === 'countersign.sign-off.recorded' ? 0 : 1;
await Promise.all([producer.disconnect(), consumer.disconnect()]);
