import { EventEmitter, once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { Controller, Res, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Notice } from '#contracts';
import { NoticeSubscriber } from '#messaging';
import { NoticeQueries, type NoticeDoc } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { Authenticator } from '../identity/sign-in/authenticator.js';

/** Without a wake-up from Redis, a stream polls this often. Each poll also authenticates the caller again. */
const POLL_MS = 10_000;
const PAGE = 500;

function frame({ _id, sequence, kind, at, cycleId, approvalId, importId, item, detail }: NoticeDoc): string {
  const notice: Notice = { id: _id, sequence, kind, at, cycleId, approvalId, importId, item, detail };
  return `id: ${sequence}\ndata: ${JSON.stringify(notice)}\n\n`;
}

/**
 * Streams a user's notices as server-sent events. It reads MongoDB by sequence, so a client can resume on any
 * replica.
 */
@Controller()
export class NoticeStreamController implements OnModuleInit, OnModuleDestroy {
  private readonly wakeUps = new EventEmitter().setMaxListeners(0);
  private readonly openStreams = new Set<ServerResponse>();

  constructor(
    private readonly notices: NoticeQueries,

    private readonly authenticator: Authenticator,
    private readonly subscriber: NoticeSubscriber,
  ) {}

  onModuleInit(): void {
    this.subscriber.subscribe((userId) => this.wakeUps.emit(`user ${userId}`));
  }

  @ApiRoute('streamNotices')
  async stream(
    @ValidatedRequest() { caller, request }: ApiRequest<'streamNotices'>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const latest = await this.notices.latestSequence(caller.id);
    const resumed = request.headers['last-event-id']?.toString() ?? '';
    let after = /^\d+$/.test(resumed) ? Math.min(Number(resumed), latest) : latest;
    const response = reply.hijack().raw;
    response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
      connection: 'close',
    });
    response.write(`retry: 2000\nid: ${after}\n\n`);
    this.openStreams.add(response);
    let wake = (): void => undefined;
    const onWakeUp = (): void => wake();
    const closed = new AbortController();
    this.wakeUps.on(`user ${caller.id}`, onWakeUp);
    response.once('close', () => (closed.abort(), onWakeUp()));
    const pollTimer = setInterval(onWakeUp, POLL_MS);
    try {
      while (!response.closed && !response.writableEnded) {
        const woken = new Promise<void>((resolve) => (wake = resolve));
        const [{ user }, page] = await Promise.all([
          this.authenticator.callerOf(request),
          this.notices.after(caller.id, after, PAGE),
        ]);
        after = page.at(-1)?.sequence ?? after;
        const frames = user.preferences?.channels.includes('live') === false ? '' : page.map(frame).join('');
        if (!response.writableEnded && !response.write(frames || ': still here\n\n'))
          await once(response, 'drain', { signal: closed.signal });
        if (page.length < PAGE) await woken;
      }
    } catch {
      // The client reconnects, and gets the error then if it is no longer authenticated.
    } finally {
      clearInterval(pollTimer);
      this.wakeUps.off(`user ${caller.id}`, onWakeUp);
      this.openStreams.delete(response);
      response.end();
    }
  }

  onModuleDestroy(): void {
    for (const response of this.openStreams) response.end();
  }
}
