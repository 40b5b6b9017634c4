import { Module } from '@nestjs/common';
import { JobScheduler } from './job-scheduler.js';
import { RedisConnections } from './redis-connections.js';

/** For the services that use Redis: the gateway and notifications. */
@Module({ providers: [RedisConnections, JobScheduler], exports: [RedisConnections, JobScheduler] })
export class RedisModule {}
