import { Controller } from '@nestjs/common';
import type { Session } from '#contracts';
import { userOf, UserQueries } from '#queries';
import { AppConfig } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { orNotFound, ProblemError } from '../../http/problem-error.js';
import { UserRepository } from '../users/user.repository.js';
import { Authenticator } from './authenticator.js';
import { hashPassword, PasswordService } from './password.service.js';
import { SessionService, type OpenSession } from './session.service.js';
import { TokenRepository } from './token.repository.js';

@Controller()
export class SignInController {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly sessions: SessionService,
    private readonly passwords: PasswordService,
    private readonly users: UserQueries,
    private readonly userRepository: UserRepository,
    private readonly tokens: TokenRepository,
    private readonly config: AppConfig,
  ) {}

  @ApiRoute('getSession')
  async session(@ValidatedRequest() { request }: ApiRequest<'getSession'>): Promise<Session> {
    return this.toSession(await this.sessions.find(request));
  }

  @ApiRoute('signInWithPassword')
  async withPassword(
    @ValidatedRequest() { body, request, reply }: ApiRequest<'signInWithPassword'>,
  ): Promise<Session> {
    const user = (await this.users.get(body.user)) ?? (await this.users.findByEmail(body.user));
    const matches = await this.passwords.matches(user, body.user, body.password, request.ip);
    if (!user || !matches) throw new ProblemError(401, 'wrong_password', 'the user or the password is wrong');
    return this.toSession(await this.sessions.open(reply, user._id));
  }

  @ApiRoute('signInWithToken')
  async withToken(@ValidatedRequest() { body, reply }: ApiRequest<'signInWithToken'>): Promise<Session> {
    const parent = await this.authenticator.requireToken(body.token);
    return this.toSession(await this.sessions.open(reply, parent.userId, { parent }));
  }

  @ApiRoute('tryExampleUser')
  async asExample(
    @ValidatedRequest() { body, request, reply }: ApiRequest<'tryExampleUser'>,
  ): Promise<Session> {
    if (!this.toSession(await this.sessions.find(request)).exampleUsers.includes(body.user)) {
      throw new ProblemError(
        403,
        'forbidden',
        "only an admin of a local example may try it as one of the example's users",
      );
    }
    return this.toSession(await this.sessions.open(reply, body.user, { touring: true }));
  }

  @ApiRoute('signOut')
  signOut(@ValidatedRequest() { reply }: ApiRequest<'signOut'>): Promise<void> {
    return this.sessions.close(reply);
  }

  @ApiRoute('confirmIdentity')
  async confirm(@ValidatedRequest() { body, caller, request }: ApiRequest<'confirmIdentity'>): Promise<void> {
    if (!(await this.passwords.matches(caller.user, caller.id, body.password, request.ip)))
      throw new ProblemError(403, 'wrong_password', 'the password is wrong');
    await this.tokens.confirm(caller.token._id);
  }

  @ApiRoute('setPassword')
  async setPassword(
    @ValidatedRequest() { params: { userId }, body, caller, request }: ApiRequest<'setPassword'>,
  ): Promise<void> {
    caller.checkIsSelfOrAdmin(userId);
    if (
      userId === caller.id &&
      caller.user.passwordHash &&
      !(await this.passwords.matches(caller.user, userId, body.current ?? '', request.ip))
    ) {
      throw new ProblemError(403, 'wrong_password', 'the current password is wrong');
    }
    // Otherwise anyone at an unattended session could set a password, and use it to re-authenticate.
    if (userId === caller.id && !caller.user.passwordHash && !caller.isAdmin)
      throw new ProblemError(403, 'forbidden', 'your first password is set by an admin');
    orNotFound(
      await this.userRepository.update(userId, { passwordHash: await hashPassword(body.password) }),
      'user',
    );
    await this.tokens.revokeOthers(userId, caller.token._id);
  }

  private toSession(session: OpenSession | null): Session {
    const { OIDC_ISSUER, COUNTERSIGN_EXAMPLE_USERS } = this.config.env;
    const maySwitchUser = session?.token.touring === true || session?.user.roles.includes('admin');
    return {
      user: session && userOf(session.user),
      csrfToken: session?.csrfToken ?? null,
      oidc: OIDC_ISSUER !== undefined,
      hasPassword: session?.user.passwordHash !== undefined,
      exampleUsers: (maySwitchUser && COUNTERSIGN_EXAMPLE_USERS?.split(',')) || [],
    };
  }
}
