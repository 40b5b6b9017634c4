import { Controller, Get, Header } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

const registry = new Registry();
const registers = [registry];
// The event-loop monitor wakes the process at this rate, so its default of 10 ms would spoil an idle one.
collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 500 });

const counter = <Label extends string>(name: string, help: string, labelNames: Label[]): Counter<Label> =>
  new Counter({ name: `countersign_${name}`, help, labelNames, registers });
const gauge = <Label extends string>(name: string, help: string, labelNames: Label[]): Gauge<Label> =>
  new Gauge({ name: `countersign_${name}`, help, labelNames, registers });

export const metrics = {
  messages: counter('messages_total', 'Kafka messages consumed', ['topic']),
  lag: gauge('consumer_lag', 'Messages not yet handled', ['topic', 'partition']),
  outboxAge: gauge('outbox_age_seconds', 'Age of the oldest events that are stored but not published', [
    'ledger',
  ]),
  refusals: counter('refusals_total', 'Commands refused', ['code']),
  conflicts: counter('write_conflicts_total', 'Batches decided again because another replica wrote first', [
    'ledger',
  ]),
  deadLetters: counter('dead_letters_total', 'Messages that could not be understood', ['topic']),
  deliveries: counter('deliveries_total', 'Attempts to deliver a mail or a webhook', ['channel', 'outcome']),
  http: new Histogram({
    name: 'countersign_http_request_seconds',
    help: 'Time to answer an HTTP request',
    labelNames: ['method', 'route', 'status'],
    registers,
  }),
};

export const METRICS_TYPE = registry.contentType;

export function metricsText(): Promise<string> {
  return registry.metrics();
}

/** Serves `/metrics` without authentication, for the services behind the gateway, whose ports are not public. */
@Controller()
export class MetricsController {
  @Get('metrics')
  @Header('content-type', METRICS_TYPE)
  read(): Promise<string> {
    return metricsText();
  }
}
