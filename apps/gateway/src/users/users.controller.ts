import { Controller } from '@nestjs/common';
import type { Page, Token, User } from '#contracts';
import { millisecondsIn } from '#domain';
import { derivedId } from '#runtime';
import { Reach, TokenStore, userOf, UserQueries, UserStore } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { found, Problem } from '../http/problem.js';
import { newSecret } from '../auth/secrets.js';
import type { Caller } from './caller.js';

@Controller()
export class UsersController {
  constructor(
    private readonly users: UserQueries,
    private readonly store: UserStore,
    private readonly tokens: TokenStore,
    private readonly reach: Reach,
  ) {}

  @Serves('getMe')
  me(@Checked() { caller }: Call<'getMe'>): User {
    return userOf(caller.user);
  }

  @Serves('listPeople')
  async people(@Checked() { query }: Call<'listPeople'>): Promise<Page<Pick<User, 'id' | 'name'>>> {
    const { items, next } = await this.users.list(query);
    return { items: items.filter(({ active }) => active).map(({ id, name }) => ({ id, name })), next };
  }

  @Serves('createUser')
  async create(@Checked() { body, requestId, fingerprint }: Call<'createUser'>): Promise<User> {
    const request = derivedId(requestId, fingerprint);
    await this.store.create({ ...body, active: true }, request);
    const user = await this.users.get(body.id);
    if (user?.requestId !== request)
      throw new Problem(409, 'user_exists', `there is already a user '${body.id}'`);
    return userOf(user);
  }

  @Serves('listUsers')
  list(@Checked() { query }: Call<'listUsers'>): Promise<Page<User>> {
    return this.users.list(query);
  }

  @Serves('getUser')
  async get(@Checked() { params }: Call<'getUser'>): Promise<User> {
    return userOf(found(await this.users.get(params.userId), 'user'));
  }

  @Serves('changeUser')
  async change(@Checked() { params, body, caller }: Call<'changeUser'>): Promise<User> {
    if (params.userId === caller.id && (body.active === false || body.roles?.includes('admin') === false)) {
      throw new Problem(409, 'own_account', 'you cannot take away your own access: ask another admin');
    }
    const user = found(await this.store.change(params.userId, body), 'user');
    const now = new Date();
    await this.store.markReached(
      (await this.reach.delegatesOf(user, { from: now, until: now })).map(({ _id }) => _id),
    );
    return userOf(user);
  }

  @Serves('createToken')
  async createToken(
    @Checked() { params, body, caller, requestId }: Call<'createToken'>,
  ): Promise<Token & { token: string }> {
    await this.checkOwner(params.userId, caller);
    const [id, secret] = [derivedId(requestId, params.userId), newSecret()];
    const expiresAt =
      body.expiresIn === undefined ? undefined : new Date(Date.now() + millisecondsIn(body.expiresIn));
    const token = await this.tokens.add(secret, {
      _id: id,
      userId: params.userId,
      name: body.name ?? null,
      expiresAt,
    });
    if (!token)
      throw new Problem(
        409,
        'token_already_issued',
        'this request has been answered, and a token is shown only once: revoke it if it was lost',
        { tokenId: id },
      );
    return { ...token, token: secret };
  }

  @Serves('listTokens')
  async listTokens(@Checked() { params, query, caller }: Call<'listTokens'>): Promise<Page<Token>> {
    await this.checkOwner(params.userId, caller);
    return this.tokens.list(params.userId, query);
  }

  @Serves('revokeToken')
  async revokeToken(@Checked() { params, caller }: Call<'revokeToken'>): Promise<Token> {
    await this.checkOwner(params.userId, caller);
    return found(await this.tokens.revoke(params.userId, params.tokenId), 'token');
  }

  private async checkOwner(userId: string, caller: Caller): Promise<void> {
    caller.checkIsSelfOrAdmin(userId);
    found(await this.users.get(userId), 'user');
  }
}
