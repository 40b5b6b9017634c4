import { Controller } from '@nestjs/common';
import { DEFAULT_PREFERENCES, type Preferences } from '#contracts';
import { UserQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { userInPath } from './user-in-path.js';
import { UserRepository } from './user.repository.js';

/** Reads and sets a user's notification preferences. */
@Controller()
export class PreferencesController {
  constructor(
    private readonly users: UserQueries,
    private readonly userRepository: UserRepository,
  ) {}

  @ApiRoute('getPreferences')
  async preferences(@ValidatedRequest() request: ApiRequest<'getPreferences'>): Promise<Preferences> {
    return (await userInPath(request, this.users)).preferences ?? DEFAULT_PREFERENCES;
  }

  @ApiRoute('setPreferences')
  async setPreferences(@ValidatedRequest() request: ApiRequest<'setPreferences'>): Promise<Preferences> {
    await this.userRepository.update((await userInPath(request, this.users))._id, {
      preferences: request.body,
    });
    return request.body;
  }
}
