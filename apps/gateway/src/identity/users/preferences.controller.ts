import { Controller } from '@nestjs/common';
import { DEFAULT_PREFERENCES, type Preferences } from '#contracts';
import { UserQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { userInPath } from './user-in-path.js';
import { UserRepository } from './user.repository.js';

/** How a user is told. */
@Controller()
export class PreferencesController {
  constructor(
    private readonly users: UserQueries,
    private readonly store: UserRepository,
  ) {}

  @ApiRoute('getPreferences')
  async preferences(@ValidatedRequest() call: ApiRequest<'getPreferences'>): Promise<Preferences> {
    return (await userInPath(call, this.users)).preferences ?? DEFAULT_PREFERENCES;
  }

  @ApiRoute('setPreferences')
  async setPreferences(@ValidatedRequest() call: ApiRequest<'setPreferences'>): Promise<Preferences> {
    await this.store.change((await userInPath(call, this.users))._id, { preferences: call.body });
    return call.body;
  }
}
