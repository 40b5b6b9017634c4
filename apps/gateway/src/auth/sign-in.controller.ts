import { Controller } from '@nestjs/common';
import type { Session } from '#contracts';
import { Settings } from '#runtime';
import { TokenStore, userOf, UserQueries, UserStore } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { found, Problem } from '../http/problem.js';
import { Authenticator } from './authenticator.js';
import { hashPassword, Passwords } from './passwords.js';
import { Sessions, type OpenSession } from './sessions.js';

@Controller()
export class SignInController {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly sessions: Sessions,
    private readonly passwords: Passwords,
    private readonly users: UserQueries,
    private readonly store: UserStore,
    private readonly tokens: TokenStore,
    private readonly settings: Settings,
  ) {}

  @Serves('getSession')
  async session(@Checked() { request }: Call<'getSession'>): Promise<Session> {
    return this.described(await this.sessions.of(request));
  }

  @Serves('signInWithPassword')
  async withPassword(@Checked() { body, request, reply }: Call<'signInWithPassword'>): Promise<Session> {
    const user = (await this.users.get(body.user)) ?? (await this.users.withEmail(body.user));
    const matches = await this.passwords.matches(user, body.user, body.password, request.ip);
    if (!user || !matches) throw new Problem(401, 'wrong_password', 'the user or the password is wrong');
    return this.described(await this.sessions.open(reply, user._id));
  }

  @Serves('signInWithToken')
  async withToken(@Checked() { body, reply }: Call<'signInWithToken'>): Promise<Session> {
    const parent = await this.authenticator.tokenWith(body.token);
    return this.described(await this.sessions.open(reply, parent.userId, { parent }));
  }

  @Serves('tryExampleUser')
  async asExample(@Checked() { body, request, reply }: Call<'tryExampleUser'>): Promise<Session> {
    if (!this.described(await this.sessions.of(request)).exampleUsers.includes(body.user)) {
      throw new Problem(
        403,
        'forbidden',
        "only an admin of a local example may try it as one of the example's users",
      );
    }
    return this.described(await this.sessions.open(reply, body.user, { touring: true }));
  }

  @Serves('signOut')
  signOut(@Checked() { reply }: Call<'signOut'>): Promise<void> {
    return this.sessions.close(reply);
  }

  @Serves('confirmIdentity')
  async confirm(@Checked() { body, caller, request }: Call<'confirmIdentity'>): Promise<void> {
    if (!(await this.passwords.matches(caller.user, caller.id, body.password, request.ip)))
      throw new Problem(403, 'wrong_password', 'the password is wrong');
    await this.tokens.confirm(caller.token._id);
  }

  @Serves('setPassword')
  async setPassword(
    @Checked() { params: { userId }, body, caller, request }: Call<'setPassword'>,
  ): Promise<void> {
    caller.checkIsSelfOrAdmin(userId);
    if (
      userId === caller.id &&
      caller.user.passwordHash &&
      !(await this.passwords.matches(caller.user, userId, body.current ?? '', request.ip))
    ) {
      throw new Problem(403, 'wrong_password', 'the current password is wrong');
    }
    // Otherwise whoever found a session open could set a password, and "prove" who they are with it.
    if (userId === caller.id && !caller.user.passwordHash && !caller.isAdmin)
      throw new Problem(403, 'forbidden', 'your first password is set by an admin');
    found(await this.store.change(userId, { passwordHash: await hashPassword(body.password) }), 'user');
    await this.tokens.revokeOthers(userId, caller.token._id);
  }

  private described(session: OpenSession | null): Session {
    const { OIDC_ISSUER, COUNTERSIGN_EXAMPLE_USERS } = this.settings.env;
    const mayTour = session?.token.touring === true || session?.user.roles.includes('admin');
    return {
      user: session && userOf(session.user),
      csrfToken: session?.csrfToken ?? null,
      oidc: OIDC_ISSUER !== undefined,
      hasPassword: session?.user.passwordHash !== undefined,
      exampleUsers: (mayTour && COUNTERSIGN_EXAMPLE_USERS?.split(',')) || [],
    };
  }
}
