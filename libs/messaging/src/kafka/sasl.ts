import kafkajs, { type AuthenticationProviderArgs, type KafkaConfig, type SASLOptions } from 'kafkajs';
import { ClientCredentials, messageOf, type Environment } from '#runtime';

/** kafkajs frames each SASL message with its length. */
const LENGTH_BYTES = 4;

export function saslOf(env: Environment): KafkaConfig['sasl'] {
  const {
    KAFKA_SASL_MECHANISM: mechanism,
    KAFKA_SASL_USERNAME: username = '',
    KAFKA_SASL_PASSWORD: password = '',
  } = env;
  if (mechanism !== 'oauthbearer') {
    const login: SASLOptions | undefined = mechanism && { mechanism, username, password };
    return login;
  }
  const credentials = new ClientCredentials({
    tokenUrl: env.KAFKA_OAUTH_TOKEN_URL ?? '',
    clientId: username,
    clientSecret: password,
    scope: env.KAFKA_OAUTH_SCOPE,
  });
  return {
    mechanism,
    authenticationProvider: (broker) => ({
      authenticate: () => sendBearerToken(broker, credentials, env.KAFKA_OAUTH_EXTENSIONS),
    }),
  };
}

/** Authenticates with OAUTHBEARER (RFC 7628). kafkajs's own version takes the broker's refusal for success. */
async function sendBearerToken(
  { saslAuthenticate }: AuthenticationProviderArgs,
  credentials: ClientCredentials,
  extensions: Readonly<Record<string, string>> = {},
): Promise<void> {
  const token = await credentials.accessToken().catch((error: unknown) => {
    // On a connection error, kafkajs drops the half-open connection and tries again.
    throw new kafkajs.KafkaJSConnectionError(messageOf(error));
  });
  const pairs = Object.entries({ auth: `Bearer ${token}`, ...extensions }).map((pair) => pair.join('='));
  const message = Buffer.from(['n,,', ...pairs, '', ''].join('\u0001'));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeInt32BE(message.length);
  const refusal = await saslAuthenticate({
    request: { encode: () => Buffer.concat([length, message]) },
    response: { decode: (framed) => framed.subarray(LENGTH_BYTES), parse: (bytes) => bytes.toString() },
  });
  if (!refusal) return;
  credentials.discard();
  throw new kafkajs.KafkaJSNonRetriableError(`SASL OAUTHBEARER authentication failed: ${refusal}`);
}
