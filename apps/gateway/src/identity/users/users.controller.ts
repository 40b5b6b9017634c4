import { Controller } from '@nestjs/common';
import type { Page, Token, User } from '#contracts';
import { millisecondsIn } from '#domain';
import { PartyResolver, userOf, UserQueries } from '#queries';
import { derivedId } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { orNotFound, ProblemError } from '../../http/problem-error.js';
import type { Caller } from '../caller.js';
import { newSecret } from '../sign-in/secrets.js';
import { TokenRepository } from '../sign-in/token.repository.js';
import { UserRepository } from './user.repository.js';

@Controller()
export class UsersController {
  constructor(
    private readonly users: UserQueries,
    private readonly userRepository: UserRepository,
    private readonly tokens: TokenRepository,
    private readonly partyResolver: PartyResolver,
  ) {}

  @ApiRoute('getMe')
  me(@ValidatedRequest() { caller }: ApiRequest<'getMe'>): User {
    return userOf(caller.user);
  }

  @ApiRoute('listPeople')
  async people(
    @ValidatedRequest() { query }: ApiRequest<'listPeople'>,
  ): Promise<Page<Pick<User, 'id' | 'name'>>> {
    const { items, next } = await this.users.list(query);
    return { items: items.filter(({ active }) => active).map(({ id, name }) => ({ id, name })), next };
  }

  @ApiRoute('createUser')
  async create(
    @ValidatedRequest() { body, requestId, fingerprint }: ApiRequest<'createUser'>,
  ): Promise<User> {
    const request = derivedId(requestId, fingerprint);
    await this.userRepository.create({ ...body, active: true }, request);
    const user = await this.users.get(body.id);
    if (user?.requestId !== request)
      throw new ProblemError(409, 'user_exists', `there is already a user '${body.id}'`);
    return userOf(user);
  }

  @ApiRoute('listUsers')
  list(@ValidatedRequest() { query }: ApiRequest<'listUsers'>): Promise<Page<User>> {
    return this.users.list(query);
  }

  @ApiRoute('getUser')
  async get(@ValidatedRequest() { params }: ApiRequest<'getUser'>): Promise<User> {
    return userOf(orNotFound(await this.users.get(params.userId), 'user'));
  }

  @ApiRoute('changeUser')
  async change(@ValidatedRequest() { params, body, caller }: ApiRequest<'changeUser'>): Promise<User> {
    if (params.userId === caller.id && (body.active === false || body.roles?.includes('admin') === false)) {
      throw new ProblemError(409, 'own_account', 'you cannot take away your own access: ask another admin');
    }
    const user = orNotFound(await this.userRepository.update(params.userId, body), 'user');
    const now = new Date();
    await this.userRepository.markPartiesChanged(
      (await this.partyResolver.delegatesOf(user, { from: now, until: now })).map(({ _id }) => _id),
    );
    return userOf(user);
  }

  @ApiRoute('unpinOidcAccount')
  async unpinOidcAccount(@ValidatedRequest() { params }: ApiRequest<'unpinOidcAccount'>): Promise<User> {
    return userOf(orNotFound(await this.userRepository.unpinOidcAccount(params.userId), 'user'));
  }

  @ApiRoute('createToken')
  async createToken(
    @ValidatedRequest() { params, body, caller, requestId }: ApiRequest<'createToken'>,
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
      throw new ProblemError(
        409,
        'token_already_issued',
        'this request has been answered, and a token is shown only once: revoke it if it was lost',
        { tokenId: id },
      );
    return { ...token, token: secret };
  }

  @ApiRoute('listTokens')
  async listTokens(
    @ValidatedRequest() { params, query, caller }: ApiRequest<'listTokens'>,
  ): Promise<Page<Token>> {
    await this.checkOwner(params.userId, caller);
    return this.tokens.list(params.userId, query);
  }

  @ApiRoute('revokeToken')
  async revokeToken(@ValidatedRequest() { params, caller }: ApiRequest<'revokeToken'>): Promise<Token> {
    await this.checkOwner(params.userId, caller);
    return orNotFound(await this.tokens.revoke(params.userId, params.tokenId), 'token');
  }

  private async checkOwner(userId: string, caller: Caller): Promise<void> {
    caller.checkIsSelfOrAdmin(userId);
    orNotFound(await this.users.get(userId), 'user');
  }
}
