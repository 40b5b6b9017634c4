import { parse, serialize } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AppConfig } from '#runtime';

/** A cookie that scripts cannot read and other sites cannot post with. */
export class Cookie {
  private readonly name: string;
  private readonly secure: boolean;

  constructor(purpose: string, { env }: AppConfig) {
    const { protocol, port } = new URL(env.PUBLIC_URL);
    this.secure = protocol === 'https:';
    // Browsers share cookies between ports, and two instances may run side by side.
    this.name = `${this.secure ? '__Host-' : ''}countersign_${purpose}${port}`;
  }

  read(request: FastifyRequest): string | undefined {
    return parse(request.headers.cookie ?? '')[this.name];
  }

  /** Sets the cookie. A lifetime of 0 removes it. */
  write(reply: FastifyReply, value: string, seconds = 0): void {
    reply.header(
      'set-cookie',
      serialize(this.name, value, {
        httpOnly: true,
        sameSite: 'lax',
        secure: this.secure,
        path: '/',
        maxAge: seconds,
      }),
    );
  }
}
