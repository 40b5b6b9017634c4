import { Injectable } from '@nestjs/common';
import type { OidcAccount } from '#contracts';
import { UserQueries, type UserDoc } from '#queries';
import { AppConfig } from '#runtime';
import { UserRepository } from '../users/user.repository.js';

type Claims = Readonly<Record<string, unknown>>;

export interface SignInFailure {
  /** Selects the message on the sign-in page. */
  readonly failed: 'no-user' | 'other-account' | 'provider';
  /** For the log. */
  readonly reason: string;
  readonly subject?: string;
}

/**
 * Matches an account at the provider to a user. The first sign-in goes by verified mail address and pins the account
 * to the user, because an address can later be given to another person.
 */
@Injectable()
export class OidcAccountsService {
  constructor(
    private readonly users: UserQueries,
    private readonly repository: UserRepository,
    private readonly config: AppConfig,
  ) {}

  async userFor(
    account: OidcAccount,
    idToken: Claims,
    userInfo: () => Promise<Claims>,
  ): Promise<UserDoc | SignInFailure> {
    const failure = (reason: string, failed: SignInFailure['failed'] = 'no-user'): SignInFailure => ({
      failed,
      reason,
      subject: account.subject,
    });
    const pinned = await this.users.findByOidcAccount(account);
    if (pinned) return pinned.active ? pinned : failure(`the user '${pinned._id}' is switched off`);

    // Okta's ID token has the address, and only its userinfo says whether that is verified.
    const more = idToken.email && isVerified(idToken) !== undefined ? {} : await userInfo();
    const claims = more.email && (!idToken.email || isVerified(more) !== undefined) ? more : idToken;
    const { email } = claims;
    if (typeof email !== 'string') return failure('the provider sent no email claim');
    const verified = isVerified(claims);
    if (verified === false) return failure(`the provider says that ${email} is not verified`);
    if (!verified && !this.config.env.OIDC_TRUST_EMAIL)
      return failure(
        `the provider sent neither email_verified nor xms_edov for ${email}: see OIDC_TRUST_EMAIL`,
      );

    const user = await this.users.findByEmail(email);
    if (!user) return failure(`no active user, or more than one, has the address ${email}`);
    return (await this.repository.pinOidcAccount(user._id, account))
      ? user
      : failure(`the user '${user._id}' is pinned to another account at the provider`, 'other-account');
  }
}

/** Whether the mail address is verified, or undefined if the claims do not say. `xms_edov` is Entra ID's claim. */
function isVerified(claims: Claims): boolean | undefined {
  const claim = claims.email_verified ?? claims.xms_edov ?? undefined;
  return claim === undefined ? undefined : [true, 'true', '1'].some((yes) => yes === claim);
}
