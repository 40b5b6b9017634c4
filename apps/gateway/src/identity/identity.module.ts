import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { RedisModule } from '#messaging';
import { USERS } from '#queries/users/users.collection';
import { Authenticator } from './sign-in/authenticator.js';
import { OidcAccountsService } from './sign-in/oidc-accounts.service.js';
import { OidcClient } from './sign-in/oidc-client.js';
import { OidcController } from './sign-in/oidc.controller.js';
import { PasswordService } from './sign-in/password.service.js';
import { SessionService } from './sign-in/session.service.js';
import { SignInController } from './sign-in/sign-in.controller.js';
import { TokenRepository, TOKENS } from './sign-in/token.repository.js';
import { DelegationsController } from './users/delegations.controller.js';
import { DelegationsService } from './users/delegations.service.js';
import { PreferencesController } from './users/preferences.controller.js';
import { UserRepository } from './users/user.repository.js';
import { UsersController } from './users/users.controller.js';

/** Sign-in, users, tokens, delegations and preferences. */
@Module({
  imports: [RedisModule, MongooseModule.forFeature([TOKENS, USERS])],
  controllers: [
    SignInController,
    OidcController,
    UsersController,
    DelegationsController,
    PreferencesController,
  ],
  providers: [
    Authenticator,
    SessionService,
    PasswordService,
    OidcClient,
    OidcAccountsService,
    DelegationsService,
    TokenRepository,
    UserRepository,
  ],
  exports: [Authenticator],
})
export class IdentityModule {}
